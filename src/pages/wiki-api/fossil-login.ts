// /json/login, /json/logout and /json/whoami
import { signIn, signOut } from "../../auth/login.ts";
import { loginCookieName } from "../../auth/session.ts";
import { findUser } from "../../repo/users.ts";
import { requireSameOrigin } from "../../web/origin.ts";
import { type Response, withCookies } from "../../web/response.ts";
import type { Visit } from "../visit.ts";
import { readArguments, required } from "./arguments.ts";
import { ResultCode, succeed } from "./envelope.ts";

export function logIn(visit: Visit): Response {
  refuseOtherSites(visit);
  const args = readArguments(visit);
  const name = required(args.optional("name", "n"), "name", ResultCode.noName);
  const password = required(args.optional("password", "p"), "password", ResultCode.noPassword);
  const { login, token, cookie } = signIn(visit.repo, visit.request, name, password);
  const payload = { authToken: token, ...account(visit, login), loginCookieName: loginCookieName(visit.repo) };
  return withCookies(succeed("login", payload), cookie);
}

export function logOut(visit: Visit): Response {
  refuseOtherSites(visit);
  const cookie = signOut(visit.repo, visit.request, visit.visitor.login);
  return withCookies(succeed("logout", account(visit, visit.visitor.author)), cookie);
}

export function whoAmI(visit: Visit): Response {
  return succeed("whoami", account(visit, visit.visitor.author));
}

function account({ repo }: Visit, name: string): { name: string; capabilities: string } {
  return { name, capabilities: findUser(repo, name)?.capabilities ?? "" };
}

/** Scripts send these commands by GET too, which a link on another site could make a browser do. */
function refuseOtherSites({ request }: Visit): void {
  if (["sec-fetch-site", "origin", "referer"].some((header) => header in request.headers)) {
    requireSameOrigin(request);
  }
}
