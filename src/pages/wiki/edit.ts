import { type Content, html } from "../../format/html.ts";
import { MARKDOWN } from "../../format/markup-type.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import { redirect } from "../../web/response.ts";
import { startingPoint } from "../../wiki/edits.ts";
import { followPointers, formerNames } from "../../wiki/lineage.ts";
import { countClashes } from "../../wiki/merge/clashes.ts";
import { forkName, isSandbox, parseForkName } from "../../wiki/names.ts";
import { saveToFork } from "../../wiki/own-forks.ts";
import { findPage, isLive } from "../../wiki/pages.ts";
import { isModerated, mayChange, requireRight } from "../../wiki/rights.ts";
import { savePage } from "../../wiki/save.ts";
import { readVersion } from "../../wiki/versions.ts";
import { editor, editorButtons } from "../editor/editor.ts";
import { postedMarkup, postedTextOfAnySize, wantsPreview } from "../editor/posted.ts";
import { field, hiddenFields, notice } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { ancestors, pageFrame } from "./frame.ts";
import { findNamed } from "./lookup.ts";
import { clashNotice, ownForkNotice } from "./notices.ts";
import { reportOutcome } from "./outcome.ts";
import { nearMatchNotice } from "./parts.ts";

/** /wikiedit?name=PAGE: `mimetype` is for a new page; `p` edits a rename's pointer, to use its name again. */
export function showEditor(visit: Visit): Reply {
  const { params, urls } = visit;
  const asked = params.optional("name");
  if (asked === undefined || isSandbox(asked)) {
    return redirect(urls.to(asked === undefined ? "/wikinew" : "/wikisandbox"));
  }
  const found = findNamed(visit, asked);
  const page = found && (params.has("p") ? found : followPointers(visit, found));
  const name = page?.name ?? asked;
  requireRight(visit, name);
  const start = page && readVersion(visit.repo, startingPoint(visit, page));
  const isPreview = wantsPreview(visit);
  const text = start?.text ?? "";
  const mimetype = start?.mimetype ?? postedMarkup(visit, MARKDOWN);
  const textEditor = editor(visit, {
    key: `wiki/${name}`,
    formerKeys: pointingNames(visit, page).map((former) => `wiki/${former}`),
    source: { text, mimetype, place: "wiki", page: name },
    attachTo: { page: name },
    watch: start?.visibility === "held" || start?.movedTo !== undefined ? undefined : urls.to("/editor/news", { name }),
  });
  const comment = html`<input name="comment" value="${isPreview && params.get("comment")}" autocomplete="off">`;
  return {
    ...(page ? pageFrame(visit, name, "/wikiedit") : { breadcrumbs: ancestors(visit, name) }),
    title: `${page?.isDeleted === false ? "Edit" : "Create"} ${name}`,
    isWide: true,
    scripts: ["editor"],
    body: html`${editorNotices(visit, name, page, countClashes(text))}
      <form method="post" action="${urls.to("/wikiedit")}" class="wiki-form">
      ${hiddenFields({ name, base: (isPreview ? params.get("base") : start?.hash) ?? "" })}${textEditor}
      ${field("What changed (optional)", comment)}
      ${editorButtons(parseForkName(name) ? "Save the fork" : "Save", urls.wiki(name), forkButton(visit, page))}</form>`,
  };
}

/** POST /wikiedit: `name`, `content`, `mimetype`, `comment`, and `base`, the version that the text was made from. */
export function save(visit: Visit): Reply {
  if (wantsPreview(visit)) {
    return showEditor(visit);
  }
  const { params } = visit;
  const name = params.get("name") ?? "";
  const edit = {
    // A merge can take a page past the limit, so saving has a rule of its own.
    text: postedTextOfAnySize(visit),
    base: params.optional("base"),
    mimetype: params.optional("mimetype") === undefined ? undefined : postedMarkup(visit),
    comment: params.optional("comment"),
  };
  if (params.has("fork")) {
    return reportOutcome(visit, saveToFork(visit, { ...edit, name }), "Saved to your fork. The page has not changed.");
  }
  const outcome = savePage(visit, { ...edit, name });
  return reportOutcome(
    visit,
    outcome,
    outcome.page.isDeleted ? "The text was empty, which deletes a page." : undefined,
  );
}

/** The page's former names, but for those that another page has taken since. */
function pointingNames(visit: Visit, page: Version | undefined): string[] {
  return page ? formerNames(visit, page).filter((name) => findPage(visit, name)?.movedTo !== undefined) : [];
}

function editorNotices(visit: Visit, name: string, page: Version | undefined, clashes: number): Content {
  return [
    !isLive(page) && nearMatchNotice(visit, name),
    ownForkNotice(visit, name),
    clashes > 0 && clashNotice(visit, name, clashes),
    isModerated(visit) && notice("info", "Readers will see your edit when a moderator approves it."),
  ];
}

function forkButton(visit: Visit, page: Version | undefined): Content {
  const hint = "Keep a long rewrite apart, and merge it when it is ready";
  return (
    page !== undefined &&
    isLive(page) &&
    parseForkName(page.name) === undefined &&
    mayChange(visit, forkName(visit.visitor.author, page.name)) &&
    html`<button name="fork" value="1" title="${hint}">Save to my fork</button>`
  );
}
