// What a refused form gets back, so that no text is lost to a refusal.
import { ANONYMOUS } from "../auth/anonymous.ts";
import { BadInput, Conflict, Denied, ForeignOrigin, TooMany, Unauthenticated } from "../format/errors.ts";
import { type Html, html } from "../format/html.ts";
import { MAX_PAGE_BYTES } from "../format/limits.ts";
import { requestTarget } from "../web/urls.ts";
import { field, hiddenFields, textArea } from "./parts.ts";
import type { Attempt } from "./refusal.ts";
import { RESEND_LOGIN, RESEND_PASSWORD } from "./route.ts";

const SECRET_FIELD = /^(p|pw|n1|n2)$|password/;

/** Where Fossil's forms, and ours, put a user's prose. */
const TEXT_FIELD = /^(content|r|w|icomment|text\d+)$/;
const NAME_FIELDS = ["name", "title"];
/** Escaping can make a text six times as long. */
const MAX_RETURNED_LENGTH = 4 * MAX_PAGE_BYTES;

export function resendForm(error: unknown, { request, route, params, visitor }: Attempt): Html {
  const fields = params.entries().filter(([name]) => !SECRET_FIELD.test(name) && name !== RESEND_LOGIN);
  if (fields.reduce((length, [name, value]) => length + name.length + value.length, 0) > MAX_RETURNED_LENGTH) {
    return html`<p>The form is too large to hand back. Your browser's Back button may still have it.</p>`;
  }
  const texts = fields.filter(([name, value]) => value !== "" && (TEXT_FIELD.test(name) || value.includes("\n")));
  const areas = texts.map(([name, value]) => field("Your text, which is not saved", textArea(name, value, 16)));
  // Offering to send a foreign site's form would finish that site's forgery for it. With no route, none was checked.
  if (error instanceof ForeignOrigin || route === undefined) {
    return html`${areas}`;
  }
  const isStranger = visitor.login === undefined || visitor.login === ANONYMOUS;
  const needsLogin =
    error instanceof Denied || (isStranger && (error instanceof Unauthenticated || error instanceof TooMany));
  if (texts.length === 0 && !needsLogin) {
    return html``;
  }
  const isFaulty = error instanceof BadInput || error instanceof Conflict;
  const names = isFaulty ? NAME_FIELDS.flatMap((wanted) => fields.filter(([name]) => name === wanted).slice(0, 1)) : [];
  const others = fields.filter((entry) => !texts.includes(entry) && !names.includes(entry));
  return html`<form method="post" action="${request.mount + requestTarget(request)}">
    ${names.map(([name, value]) => field(name === "name" ? "Name" : "Title", html`<input name="${name}" value="${value}">`))}
    ${areas}
    ${others.map(([name, value]) => hiddenFields({ [name]: value }))}
    ${needsLogin && loginFields()}
    <p class="button-row"><button class="primary">${needsLogin ? "Log in and send again" : "Send again"}</button></p>
  </form>`;
}

function loginFields(): Html {
  return html`${field("User name", html`<input name="${RESEND_LOGIN}" autocomplete="username" autocapitalize="none">`)}
    ${field("Password", html`<input name="${RESEND_PASSWORD}" type="password" autocomplete="current-password">`)}`;
}
