// The changed files of a check-in or a comparison, each with its diff.
import { ShaleError } from "../../format/errors.ts";
import { type Content, type Html, html } from "../../format/html.ts";
import { MAX_DIFF_BYTES } from "../../format/limits.ts";
import { mimetypeOf } from "../../format/mime.ts";
import { type FileChange, sizesOf } from "../../repo/file-history.ts";
import {
  type DiffOptions,
  type DiffView,
  diffStat,
  isSpent,
  newDiffBudget,
  renderDiff,
  tooLargeToDiff,
} from "../diff/view.ts";
import { linkWith } from "../link-with.ts";
import { count, notice } from "../parts.ts";
import { readGlobMatcher } from "../patterns.ts";
import { switcher } from "../switcher.ts";
import type { Visit } from "../visit.ts";
import { changeBadge, changeLine, rawUrl } from "./change-line.ts";

const MAX_FILES_COMPARED = 300;
const MAX_FILES_LISTED = 5000;
const MODES = { "1": "Unified", "2": "Side by side", "0": "Names only" } as const;
type Mode = keyof typeof MODES;

/** `version` is the check-in that the changes lead to. */
export function changesSection(visit: Visit, all: readonly FileChange[], version: string, patch?: string): Html {
  const { urls, params } = visit;
  const isWanted = readGlobMatcher(params, "glob");
  const changes = isWanted === undefined ? all : all.filter(({ path }) => isWanted(path));
  if (changes.length === 0) {
    return html`<p class="empty">No files differ.</p>`;
  }
  const mode = readMode(visit);
  const budget = newDiffBudget();
  const options = { ...readDiffOptions(visit), budget };
  const total = { body: html``, added: 0, removed: 0 };
  const contents: Html[] = [];
  let skipped = 0;
  const files = changes.slice(0, MAX_FILES_LISTED).map((change, index) => {
    const { path, before, after } = change;
    const isDue = mode !== "0" && before !== after;
    const isSkipped = isDue && (isSpent(budget) || index >= MAX_FILES_COMPARED);
    const view = isDue && !isSkipped ? diffContents(visit, change, options) : undefined;
    skipped += Number(isSkipped);
    total.added += view?.added ?? 0;
    total.removed += view?.removed ?? 0;
    const stat = view && diffStat(view);
    contents.push(html`<li>${changeBadge(change)} <a href="#file${index + 1}">${path}</a> ${stat}</li>`);
    const alone =
      before && after && before !== after && html`<a href="${urls.to("/fdiff", { v1: before, v2: after })}">Diff</a>`;
    return html`<section class="file-change" id="file${index + 1}" data-item><header><span>${changeLine(urls, change, version)}</span> ${stat} <span class="links">${alone} <a href="${urls.to("/finfo", { name: path })}">History</a></span></header>${view?.body}</section>`;
  });
  const unlisted = changes.length - files.length;
  const cut = `This page is cut short: ${count(skipped + unlisted, "more file")} changed than one page can compare.`;
  const hasContents = mode !== "0" && changes.length > 3;
  return html`<div class="view-bar"><h2>${count(changes.length, "file")} changed ${skipped === 0 && diffStat(total)}</h2>${diffControls(visit, patch)}</div>
${skipped + unlisted > 0 && notice("warning", cut)}${hasContents && html`<ul class="filelist">${contents.slice(0, MAX_FILES_COMPARED)}</ul>`}${files}`;
}

export function diffControls(
  visit: Visit,
  patch: string | undefined,
  offered: readonly Mode[] = ["1", "2", "0"],
): Html {
  const current = readMode(visit);
  const modes = offered.map((mode) => ({
    label: MODES[mode],
    href: linkWith(visit, { diff: mode }),
    isCurrent: mode === current,
  }));
  const ignoresSpace = visit.params.flag("w");
  const space = { label: "Ignore white space", href: linkWith(visit, { w: !ignoresSpace }), isCurrent: ignoresSpace };
  return html`${switcher("Layout", modes)} ${switcher("White space", [space])} ${patch && html`<a href="${patch}">Patch</a>`}`;
}

export function readDiffOptions(visit: Visit): DiffOptions {
  const { params } = visit;
  const context = params.integer("dc", -1);
  return {
    layout: readMode(visit) === "2" ? "split" : "unified",
    context: context === -1 ? MAX_DIFF_BYTES : context,
    ignoresSpace: params.flag("w"),
  };
}

/** Content that is missing, hidden or damaged gives a notice in place of its diff, and the page still shows the rest. */
export function diffContents(visit: Visit, { path, before, after }: FileChange, options: DiffOptions): DiffView {
  const { repo, sight, urls } = visit;
  const instead = (body: Content): DiffView => ({ body: html`${body}`, added: 0, removed: 0 });
  const hashes = [before, after].filter((hash) => hash !== undefined);
  const sizes = sizesOf(repo, sight, hashes);
  if (!hashes.every((hash) => sizes.has(hash))) {
    return instead(notice("info", "The content of this file is not in this repository."));
  }
  if (/^image\/(png|jpeg|gif|webp)$/.test(mimetypeOf(path))) {
    const figure = (hash: string | undefined, label: string): Content =>
      hash &&
      html`<figure><figcaption>${label}</figcaption><img src="${rawUrl(urls, hash, path)}" alt="${path}" loading="lazy"></figure>`;
    return instead(html`<div class="image-change">${figure(before, "Before")}${figure(after, "After")}</div>`);
  }
  if ([...sizes.values()].some((size) => size > MAX_DIFF_BYTES)) {
    return tooLargeToDiff();
  }
  try {
    // The older content is usually stored as a delta on the newer.
    const newer = after === undefined ? "" : repo.blobs.read(after);
    return renderDiff(before === undefined ? "" : repo.blobs.read(before), newer, options);
  } catch (error) {
    if (error instanceof ShaleError) {
      return instead(notice("warning", error.message));
    }
    throw error;
  }
}

function readMode({ params, repo }: Visit): Mode {
  const older = params.has("sbs") ? (params.flag("sbs") ? "2" : "1") : undefined;
  return (
    params.choice("diff", ["0", "1", "2"]) ?? older ?? (repo.config.text("preferred-diff-type") === "2" ? "2" : "1")
  );
}
