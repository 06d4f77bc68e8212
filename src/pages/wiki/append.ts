import { html } from "../../format/html.ts";
import type { Page } from "../../skin/page.ts";
import { appendToPage } from "../../wiki/edits.ts";
import { requireRight } from "../../wiki/rights.ts";
import { readVersion } from "../../wiki/versions.ts";
import { editor, editorButtons } from "../editor/editor.ts";
import { postedText, wantsPreview } from "../editor/posted.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { pageFrame } from "./frame.ts";
import { requestedPage } from "./lookup.ts";
import { reportOutcome } from "./outcome.ts";

/** /wikiappend?name=PAGE */
export function showAppendForm(visit: Visit): Page {
  const { urls } = visit;
  const { name, mimetype } = readVersion(visit.repo, requestedPage(visit));
  requireRight(visit, name, "append");
  const source = { text: "", mimetype, place: "wiki", page: name } as const;
  return {
    ...pageFrame(visit, name, "/wikiappend"),
    title: `Append to ${name}`,
    scripts: ["editor"],
    body: html`<p>Your text goes at the end of the page, under your name and the date.</p>
      <form method="post" action="${urls.to("/wikiappend", { name })}">
      ${editor(visit, { key: `append/${name}`, source, isMarkupFixed: true, isShort: true, attachTo: { page: name } })}
      ${editorButtons("Append", urls.wiki(name))}</form>`,
  };
}

/** POST /wikiappend?name=PAGE, with the text in `content`, or in `r` as in Fossil. */
export function append(visit: Visit): Reply {
  if (wantsPreview(visit)) {
    return showAppendForm(visit);
  }
  const outcome = appendToPage(visit, requestedPage(visit).name, postedText(visit, "r"));
  return reportOutcome(visit, outcome, "Your text was added at the end.");
}
