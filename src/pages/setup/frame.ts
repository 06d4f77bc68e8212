// What the admin pages share: their place in the site, and how a form is saved or handed back.
import { BadInput, Conflict, TooLarge } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { recordAdminChange } from "../../repo/user-admin.ts";
import type { Link, Page } from "../../skin/page.ts";
import { type Response, redirect } from "../../web/response.ts";
import { failureOf } from "../../web/status.ts";
import { withMessage } from "../message.ts";
import { notice } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";

export function adminPage({ urls }: Visit, title: string, body: Html, ...parents: Link[]): Page {
  return { title, body, feature: "setup", breadcrumbs: [{ label: "Admin", href: urls.to("/setup") }, ...parents] };
}

/** The route's own path, which may have been asked for with more after it. */
export function routePath({ request }: Visit): string {
  return `/${request.path.split("/")[1]}`;
}

/** Makes a change, which says in a sentence what it did. That goes to the admin log, and to the next page. */
export function applyChange(visit: Visit, next: string, change: () => string): Response {
  const { repo, visitor } = visit;
  const done = repo.transaction(() => {
    const sentence = change();
    recordAdminChange(repo, routePath(visit).slice(1), visitor.author, sentence);
    return sentence;
  });
  return withMessage(redirect(next), visit, "success", done);
}

/** If what was entered is refused, shows the form again with the reason. The form must show the posted values. */
export function orShowAgain(visit: Visit, form: (visit: Visit) => Page, save: () => Reply): Reply {
  try {
    return save();
  } catch (error) {
    if (!(error instanceof BadInput || error instanceof Conflict || error instanceof TooLarge)) {
      throw error;
    }
    const { status, message } = failureOf(error);
    const page = form(visit);
    return { ...page, status, body: html`${notice("error", message)}${page.body}` };
  }
}

/** A field of a form that is being handed back. A query never fills a form in, so no link can prepare a change. */
export function posted({ request, params }: Visit, name: string): string | undefined {
  return request.method === "POST" ? params.get(name) : undefined;
}
