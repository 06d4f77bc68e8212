import { shortHash } from "../../format/hash.ts";
import { html } from "../../format/html.ts";
import { readTechnote, requireTechnoteId, technoteVersions } from "../../repo/technotes.ts";
import type { Page } from "../../skin/page.ts";
import type { Response } from "../../web/response.ts";
import { countClashes } from "../../wiki/merge/clashes.ts";
import { redirectSaved } from "../editor/drafts.ts";
import { editor, editorButtons } from "../editor/editor.ts";
import { newsReply } from "../editor/news.ts";
import { wantsPreview } from "../editor/posted.ts";
import { orShowAgain, posted } from "../form-again.ts";
import { withMessage } from "../message.ts";
import { field, hiddenFields } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { fieldsOf, postedFields } from "./note.ts";
import { saveTechnote } from "./save.ts";
import { technotesLink } from "./view.ts";

/** /technoteedit?name=ID, or without an id for a new note. */
export function showEditor(visit: Visit): Page {
  const { urls } = visit;
  const id = editedId(visit);
  const latest = id === undefined ? undefined : technoteVersions(visit, id)[0];
  const note = latest && fieldsOf(readTechnote(visit, latest));
  const value = (name: string, stored = ""): string => posted(visit, name) ?? stored;
  const textEditor = editor(visit, {
    key: `technote/${id ?? "new"}`,
    source: { text: value("w", note?.text), mimetype: note?.mimetype, place: "wiki" },
    attachTo: id === undefined ? undefined : { technote: id },
    watch: id && urls.to("/editor/news/technote", { name: id }),
  });
  return {
    title: id === undefined ? "New technote" : `Edit technote ${shortHash(id)}`,
    breadcrumbs: [technotesLink(urls)],
    isWide: true,
    scripts: ["editor"],
    body: html`<form method="post" action="${urls.to("/technoteedit", { name: id })}">
      ${hiddenFields({ base: value("base", latest?.hash) })}<div class="technote-fields">
      ${field("Summary for the timeline", html`<input name="c" value="${value("c", note?.summary)}" required>`)}
      ${field("Time in UTC", html`<input name="t" type="datetime-local" step="1" value="${value("t", note?.time)}">`, "Empty means now.")}
      ${field("Tags", html`<input name="g" value="${value("g", note?.tags)}">`, "Separated by commas.")}
      ${field("Colour", html`<input name="clr" value="${value("clr", note?.colour)}">`, "Such as #ffeecc.")}</div>
      ${textEditor}${editorButtons("Save", id === undefined ? technotesLink(urls).href : urls.to(`/technote/${id}`))}</form>`,
  };
}

/** POST /technoteedit: the fields of note.ts, and `base`, the version that they were made from. */
export function save(visit: Visit): Reply {
  if (wantsPreview(visit)) {
    return showEditor(visit);
  }
  return orShowAgain(visit, showEditor, () => saveAsPosted(visit));
}

/** /editor/news/technote?name=ID&base=HASH: the latest version, if it is another. */
export function sendNews(visit: Visit): Response {
  const { params, urls } = visit;
  const id = requireTechnoteId(visit, params.text("name"));
  const [latest] = technoteVersions(visit, id);
  const note = latest && latest.hash !== params.optional("base") ? readTechnote(visit, latest) : undefined;
  return newsReply(note && { hash: note.hash, user: note.user, href: urls.to(`/technote/${id}`) });
}

function saveAsPosted(visit: Visit): Response {
  const edited = editedId(visit);
  const { id, text, mergedWith } = saveTechnote(visit, postedFields(visit), edited, visit.params.optional("base"));
  const response = redirectSaved(visit, visit.urls.to(`/technote/${id}`));
  const saved = mergedWith === undefined ? "Saved." : `Saved, and merged with an edit by ${mergedWith}.`;
  return mergedWith !== undefined && countClashes(text) > 0
    ? withMessage(response, visit, "warning", `${saved} It needs a look: where the two clash, both are kept.`)
    : withMessage(response, visit, "success", saved);
}

function editedId(visit: Visit): string | undefined {
  const name = visit.params.optional("name");
  visit.visitor.require(name === undefined ? "createWiki" : "editWiki");
  return name === undefined ? undefined : requireTechnoteId(visit, name);
}
