import { type Html, html } from "../format/html.ts";
import type { Link } from "../skin/page.ts";

/** A few links side by side, of which one is the view being shown. */
export function switcher(label: string, links: readonly Link[]): Html {
  const items = links.map(
    (link) => html`<a href="${link.href}"${link.isCurrent && html` aria-current="true"`}>${link.label}</a>`,
  );
  return html`<span class="switcher" role="group" aria-label="${label}">${items}</span>`;
}
