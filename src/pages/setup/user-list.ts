import { ROLES } from "../../auth/accounts.ts";
import { type Html, html } from "../../format/html.ts";
import { userIds } from "../../repo/user-admin.ts";
import { listUsers, type User } from "../../repo/users.ts";
import type { Page } from "../../skin/page.ts";
import type { Visit } from "../visit.ts";
import { ROLE_MEMBERS } from "./capability-list.ts";
import { adminPage } from "./frame.ts";

/** /setup_ulist: the users, and then the roles. */
export function listAllUsers(visit: Visit): Page {
  const { repo, urls } = visit;
  const ids = userIds(repo);
  const everyone = listUsers(repo).sort((a, b) => String(a.login).localeCompare(String(b.login), "en"));
  const row = (user: User): Html => html`<tr data-item>
<td><a href="${urls.to("/setup_uedit", { id: ids.get(user.login) })}">${user.login || "(no name)"}</a> ${badge(user)}</td>
<td class="hash">${user.capabilities}</td><td class="muted">${ROLE_MEMBERS.get(user.login) ?? user.info}</td></tr>`;
  const table = (users: User[], ...headings: string[]): Html => html`<table class="list setup-users">
<thead><tr>${headings.map((heading) => html`<th>${heading}</th>`)}</tr></thead><tbody>${users.map(row)}</tbody></table>`;
  const users = everyone.filter(({ login }) => !ROLES.includes(login));
  const roles = ROLES.flatMap((role) => everyone.filter(({ login }) => login === role));
  const body = html`<p><a class="button primary" href="${urls.to("/setup_uedit")}">Add a user</a></p>
${table(users, "Login", "Capabilities", "Contact")}
<h2 class="section">Roles</h2>
${table(roles, "Role", "Capabilities", "Who has them")}`;
  return adminPage(visit, "Users", body);
}

function badge({ login, secret }: User): Html | false {
  return secret === "" && !ROLES.includes(login) && html`<span class="badge">No password</span>`;
}
