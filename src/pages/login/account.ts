import { authenticate, findAccount } from "../../auth/accounts.ts";
import { signOut, startSession } from "../../auth/login.ts";
import { hashPassword } from "../../auth/password.ts";
import { BadInput, Denied } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { clearSession } from "../../repo/sessions.ts";
import { saveUser } from "../../repo/users.ts";
import { type Response, redirect, withCookies } from "../../web/response.ts";
import { withMessage } from "../message.ts";
import { field } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";

/** /logout, /my: who is signed in. Logging out takes a button, since any page could make a browser follow a link. */
export function showAccount(visit: Visit): Reply {
  const { repo, visitor, urls } = visit;
  if (visitor.login === undefined) {
    return redirect(urls.to("/login"));
  }
  const body = html`<div class="login">
    <form class="card" method="post" action="${urls.to("/logout")}">
      <p>You are logged in as <strong>${visitor.login}</strong>.</p>
      <button class="primary">Log out</button>
    </form>
    ${visitor.can("changePassword") && findAccount(repo, visitor.login) !== undefined && passwordForm(visit)}
  </div>`;
  return { title: "Your account", body };
}

export function logOut(visit: Visit): Response {
  const cookie = signOut(visit.repo, visit.request, visit.visitor.login);
  return withMessage(withCookies(redirect(visit.urls.to("/login")), cookie), visit, "info", "You are logged out.");
}

/** POST /password: the old one as `p`, and the new one twice, as `n1` and `n2`. Other browsers are logged out. */
export function changePassword(visit: Visit): Response {
  const { repo, request, params, visitor, urls } = visit;
  const user = findAccount(repo, visitor.login ?? "");
  if (user === undefined) {
    throw new Denied("Only someone logged in with a password can change it.");
  }
  authenticate(repo, request.remoteAddress, user.login, params.get("p") ?? "");
  const password = params.text("n1");
  if (password !== params.get("n2")) {
    throw new BadInput("The two new passwords differ.");
  }
  const { cookie } = repo.transaction(() => {
    saveUser(repo, { ...user, secret: hashPassword(repo, user.login, password) });
    clearSession(repo, user.login);
    return startSession(repo, request, user.login);
  });
  return withMessage(withCookies(redirect(urls.to("/my")), cookie), visit, "success", "Your password is changed.");
}

function passwordForm({ urls }: Visit): Html {
  const input = (name: string, use: string): Html =>
    html`<input name="${name}" type="password" autocomplete="${use}" required>`;
  return html`<form class="card" method="post" action="${urls.to("/password")}">
    ${field("Current password", input("p", "current-password"))}
    ${field("New password", input("n1", "new-password"))}
    ${field("New password again", input("n2", "new-password"))}
    <button>Change password</button>
  </form>`;
}
