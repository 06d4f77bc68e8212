// For forms whose refusal is cured by changing a field.
import { BadInput, Conflict, TooLarge } from "../format/errors.ts";
import { html } from "../format/html.ts";
import type { Page } from "../skin/page.ts";
import { failureOf } from "../web/status.ts";
import { notice } from "./parts.ts";
import type { Reply } from "./route.ts";
import type { Visit } from "./visit.ts";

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
