// What the admin pages share: their place in the site, and how a form is saved.
import type { Html } from "../../format/html.ts";
import { recordAdminChange } from "../../repo/user-admin.ts";
import type { Link, Page } from "../../skin/page.ts";
import { type Response, redirect } from "../../web/response.ts";
import { withMessage } from "../message.ts";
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
