import { findAccount, ROLES } from "../../auth/accounts.ts";
import { LETTERS } from "../../auth/capabilities.ts";
import { startSession } from "../../auth/login.ts";
import { changeUser, mayManage, removeUser, type UserChange } from "../../auth/manage-users.ts";
import { Visitor } from "../../auth/visitor.ts";
import { BadInput, NotFound } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { normalizeNewlines } from "../../format/text.ts";
import { loginOfId } from "../../repo/user-admin.ts";
import { findUser, type User } from "../../repo/users.ts";
import type { Page } from "../../skin/page.ts";
import { type Response, withCookies } from "../../web/response.ts";
import { orShowAgain, posted } from "../form-again.ts";
import { field, hiddenFields, notice, textArea } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { capabilityBoxes, isListed, ROLE_MEMBERS } from "./capability-list.ts";
import { adminPage, applyChange } from "./frame.ts";

/** /setup_uedit?id=N: one user or role. Without an id, a new user. */
export function showUser(visit: Visit): Page {
  const { repo, urls, visitor } = visit;
  const user = requestedUser(visit);
  const isFrozen = !mayManage(repo, visitor, user?.capabilities ?? "");
  const body = isFrozen
    ? notice("info", "This is a setup user, whom only another setup user may change.")
    : html`${userForm(visit, user)}${user !== undefined && !ROLES.includes(user.login) && removalForm(visit)}`;
  return adminPage(visit, user?.login ?? "New user", body, { label: "Users", href: urls.to("/setup_ulist") });
}

/** The fields are `login`, `info`, `pw`, and `cap` for each letter; or else `delete`. */
export function submitUser(visit: Visit): Reply {
  return orShowAgain(visit, showUser, () => (visit.params.has("delete") ? remove(visit) : save(visit)));
}

function save(visit: Visit): Response {
  const { repo, request, urls, visitor } = visit;
  const isSelf = visitor.login !== undefined && visitor.login === requestedUser(visit)?.login;
  const change = readChange(visit, requestedUser(visit));
  const response = applyChange(visit, urls.to("/setup_ulist"), () => {
    changeUser(repo, visitor, requestedUser(visit), change);
    return `Saved "${change.login}", with the capabilities "${change.capabilities}".`;
  });
  // A new password ends the user's logins, but should not end the one that set it.
  const staysIn = isSelf && change.password !== undefined && findAccount(repo, change.login) !== undefined;
  return staysIn ? withCookies(response, startSession(repo, request, change.login).cookie) : response;
}

function remove(visit: Visit): Response {
  return applyChange(visit, visit.urls.to("/setup_ulist"), () => {
    const user = requestedUser(visit);
    if (user === undefined) {
      throw new BadInput('The parameter "id" is missing.');
    }
    removeUser(visit.repo, visit.visitor, user);
    return `Removed "${user.login}".`;
  });
}

function requestedUser({ repo, params }: Visit): User | undefined {
  const id = params.integer("id");
  const login = id ? loginOfId(repo, id) : undefined;
  if (id && login === undefined) {
    throw new NotFound("There is no such user.");
  }
  return login === undefined ? undefined : findUser(repo, login);
}

function readChange({ params }: Visit, user: User | undefined): UserChange {
  const chosen = [...params.all("cap").join("")];
  const unknown = chosen.find((letter) => !isListed(letter));
  if (unknown !== undefined) {
    throw new BadInput(`"${unknown}" is not a capability.`);
  }
  const kept = [...(user?.capabilities ?? "")].filter((letter) => !isListed(letter));
  return {
    login: (params.get("login") ?? user?.login ?? "").trim(),
    capabilities: [...new Set([...chosen, ...kept])].sort().join(""),
    info: normalizeNewlines(params.get("info") ?? user?.info ?? "").trim(),
    password: params.optional("pw"),
  };
}

function userForm(visit: Visit, user: User | undefined): Html {
  const { repo, params, urls, visitor } = visit;
  const members = ROLE_MEMBERS.get(user?.login ?? "");
  const held = posted(visit, "save") === undefined ? (user?.capabilities ?? "") : params.all("cap").join("");
  const inherited = Visitor.of(repo, user?.login === "nobody" ? undefined : "anonymous", held).letters;
  const isLocked = (letter: string): boolean => letter === LETTERS.setUp && !visitor.can("setUp");
  return html`<form method="post" action="${urls.to("/setup_uedit")}">${hiddenFields({ id: params.optional("id") })}
${members === undefined ? accountFields(visit, user) : html`<p>This role is for: ${members.toLowerCase()}.</p>`}
<h2 class="section">Capabilities</h2>
${capabilityBoxes(held, inherited, isLocked)}
<p class="button-row"><button class="primary" name="save">Save</button>
<a class="button" href="${urls.to("/setup_ulist")}">Cancel</a></p></form>`;
}

function accountFields(visit: Visit, user: User | undefined): Html {
  const login = posted(visit, "login") ?? user?.login;
  const passwordHint = user?.secret
    ? "Leave it empty to keep the present one."
    : "To log in, a user needs a password and at least one capability.";
  const infoHint = 'An e-mail address here also works as the login. "expires 2030-12-31" ends the account.';
  return html`${field("Login", html`<input name="login" value="${login}" required autocomplete="off" autocapitalize="none">`)}
${field("Password", html`<input name="pw" type="password" autocomplete="new-password">`, passwordHint)}
${field("Contact details", textArea("info", posted(visit, "info") ?? user?.info ?? "", 2), infoHint)}`;
}

function removalForm({ urls, params }: Visit): Html {
  return html`<details class="card"><summary>Remove this user</summary>
<form method="post" action="${urls.to("/setup_uedit")}">${hiddenFields({ id: params.optional("id") })}
<p>The account ends at once. What the user wrote stays, under the same name.</p>
<button class="danger" name="delete">Remove the user</button></form></details>`;
}
