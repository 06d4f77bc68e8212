import { ANONYMOUS, challengeDigits, offersAnonymousLogin } from "../../auth/anonymous.ts";
import { signIn, signInAnonymously } from "../../auth/login.ts";
import { TooMany, Unauthenticated } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import type { Page } from "../../skin/page.ts";
import { redirect, withCookies } from "../../web/response.ts";
import { failureOf } from "../../web/status.ts";
import { field, hiddenFields, notice } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { logOut, showAccount } from "./account.ts";
import { drawDigits } from "./digits.ts";

/** /login?g=PAGE: the form, which leads to PAGE. Someone signed in who has nowhere to go sees their account. */
export function showLogin(visit: Visit): Reply {
  const { visitor, params } = visit;
  return visitor.login === undefined || visitor.login === ANONYMOUS || params.has("g")
    ? form(visit)
    : showAccount(visit);
}

/** Fossil's fields: `u`, `p`, `remember`, `g`, the seed `cs` for anonymous login, and `out`. */
export function logIn(visit: Visit): Reply {
  const { repo, request, params } = visit;
  if (params.has("out")) {
    return logOut(visit);
  }
  const name = params.get("u")?.trim() ?? "";
  const password = params.get("p") ?? "";
  try {
    const { cookie } =
      name === ANONYMOUS
        ? signInAnonymously(repo, request, params.get("cs") ?? "", password)
        : signIn(repo, request, name, password, params.flag("remember"));
    return withCookies(redirect(destination(visit)), cookie);
  } catch (error) {
    if (!(error instanceof Unauthenticated || error instanceof TooMany)) {
      throw error;
    }
    visit.log(`login failed for ${JSON.stringify(name)}: ${error.message}`);
    return { ...form(visit, notice("error", error.message)), status: failureOf(error).status };
  }
}

/** `g` is relative to the site or to the host. Whatever it holds, the result stays within the site. */
function destination({ params, urls }: Visit): string {
  const home = urls.to("/");
  const base = `http://site.invalid${home}`;
  const wanted = params.get("g") ?? "";
  const isBelowMount = wanted.startsWith(home);
  const url = URL.parse(isBelowMount ? wanted : wanted.replace(/^\//, ""), base);
  const isInside = url?.href.startsWith(base) && !url.pathname.startsWith("//");
  return url && isInside ? url.pathname + url.search + url.hash : home;
}

function form(visit: Visit, problem?: Html): Page {
  const { repo, params, urls, visitor } = visit;
  const name = params.get("u") === ANONYMOUS ? "" : params.get("u");
  const body = html`<div class="login">
    ${problem}
    <form class="card" method="post" action="${urls.to("/login")}">
      ${hiddenFields({ g: params.get("g") })}
      ${field("User name", html`<input name="u" value="${name}" autocomplete="username" autocapitalize="none" required autofocus>`)}
      ${field("Password", html`<input name="p" type="password" autocomplete="current-password" required>`)}
      <p><label><input name="remember" type="checkbox" value="1"> Stay logged in</label></p>
      <button class="primary">Log in</button>
    </form>
    ${visitor.login === undefined && offersAnonymousLogin(repo) && anonymousForm(visit)}
  </div>`;
  return { title: "Log in", body };
}

/** `auto-captcha`, on by default as in Fossil, leaves only a button, which is enough to keep crawlers out. */
function anonymousForm({ repo, params, urls }: Visit): Html {
  const seed = String(Date.now());
  const digits = challengeDigits(repo, seed);
  const challenge = repo.config.flag("auto-captcha", true)
    ? hiddenFields({ p: digits })
    : html`${drawDigits(digits)}
        ${field("The digits shown", html`<input name="p" inputmode="numeric" autocomplete="off" required>`)}`;
  return html`<form class="card" method="post" action="${urls.to("/login")}">
    <p>No account? Guests may do some things too.</p>
    ${hiddenFields({ g: params.get("g"), u: ANONYMOUS, cs: seed })}${challenge}
    <button>Continue as anonymous</button>
  </form>`;
}
