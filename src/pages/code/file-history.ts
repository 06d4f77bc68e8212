import { blame } from "../../format/diff/blame.ts";
import { BadInput, NotFound } from "../../format/errors.ts";
import { type Content, type Html, html } from "../../format/html.ts";
import { MAX_DIFF_BYTES } from "../../format/limits.ts";
import { decodeText, isBinary } from "../../format/text.ts";
import { formatTime } from "../../format/time.ts";
import { relativesOf } from "../../repo/ancestry.ts";
import type { TimelineEvent } from "../../repo/events.ts";
import { sizesOf } from "../../repo/file-history.ts";
import { type FileVersion, fileLineage, sourcesOf } from "../../repo/file-lineage.ts";
import type { Page } from "../../skin/page.ts";
import { blameTable } from "../diff/blame.ts";
import { hashLink, notice } from "../parts.ts";
import { eventList } from "../timeline/list.ts";
import { readCheckin } from "../timeline/selection.ts";
import { pager, readWindow } from "../timeline/window.ts";
import type { Visit } from "../visit.ts";
import { changeLine } from "./change-line.ts";
import {
  baseName,
  fileTabs,
  findFile,
  folderTrail,
  requireFile,
  requireSize,
  requireVersion,
  summaryOf,
  tidyPath,
  versionLine,
} from "./version.ts";

const MAX_BLAMED_LINES = 50_000;

/** /finfo?name=&ci=&from=&n=&a=&b=: the check-ins that changed a file, under this name and its earlier ones. */
export function showFileHistory(visit: Visit): Page {
  const { repo, sight, params, urls } = visit;
  const path = tidyPath(params.text("name"));
  const from = readCheckin(visit, "from");
  const lineage = fileLineage(repo, sight, path, from && new Set(relativesOf(repo, sight, from.rid, "ancestors")));
  const latest = lineage.find((version) => version.path === path && version.after !== undefined);
  if (latest === undefined) {
    throw new NotFound(`No check-in has a file named "${path}".`);
  }
  const asked = params.optional("ci") === undefined ? undefined : requireVersion(visit, params.text("ci"));
  const version = asked && findFile(visit, asked, path) ? asked : { ...latest.event, name: latest.event.hash };
  const versions = new Map(lineage.map((each) => [each.checkin, each]));
  const window = readWindow(visit, { filter: { rids: [...versions.keys()], showsHidden: true }, phrases: [] });
  const detail = (event: TimelineEvent): Content => {
    const change = versions.get(event.rid) as FileVersion;
    const { before, after } = change;
    const diff =
      before &&
      after &&
      before !== after &&
      html` · <a href="${urls.to("/fdiff", { v1: before, v2: after })}">Diff</a>`;
    return html`<ul class="filelist"><li>${changeLine(urls, change, event.hash)}${diff}</li></ul>`;
  };
  return {
    title: `History of ${baseName(path)}`,
    body: html`${eventList(visit, window.events, { parents: earlierVersions(lineage), detail })}${pager(window)}`,
    breadcrumbs: folderTrail(visit, path, version),
    actions: [
      ...fileTabs(visit, path, version.name, "/finfo"),
      { label: "RSS", href: urls.to("/timeline.rss", { name: path }) },
    ],
  };
}

/** /annotate?filename=&checkin=&w&limit=: the check-in that brought in each line. */
export function showBlame(visit: Visit): Page {
  const { params } = visit;
  const version = requireVersion(visit, params.optional("checkin", "ci") ?? "tip");
  const { path, hash } = requireFile(visit, version, tidyPath(params.text("filename", "name")));
  return {
    title: `Lines of ${baseName(path)}`,
    body: html`${versionLine(visit, version)}${annotate(visit, path, hash, version.rid)}`,
    breadcrumbs: folderTrail(visit, path, version),
    actions: fileTabs(visit, path, version.name, "/annotate"),
    isWide: true,
  };
}

/** The graph of a file: each version comes from the last check-in that gave it the content that it replaced. */
function earlierVersions(lineage: readonly FileVersion[]): Map<number, number[]> {
  const lastGiving = new Map<string | undefined, number>();
  const parents = new Map<number, number[]>();
  for (const { checkin, before, after } of lineage.toReversed()) {
    const sources = [before, after].map((hash) => hash && lastGiving.get(hash));
    parents.set(
      checkin,
      [...new Set(sources)].filter((rid) => typeof rid === "number"),
    );
    lastGiving.set(after, checkin);
  }
  return parents;
}

function annotate(visit: Visit, path: string, hash: string, checkin: number): Html {
  const { repo, sight, urls, params } = visit;
  const bytes = requireSize(visit, hash) > MAX_DIFF_BYTES ? undefined : repo.blobs.read(hash);
  if (
    bytes === undefined ||
    isBinary(bytes) ||
    bytes.toString("latin1").split("\n", MAX_BLAMED_LINES + 1).length > MAX_BLAMED_LINES
  ) {
    return notice("info", "This file is binary or too large, so its lines cannot be annotated.");
  }
  const lineage = fileLineage(repo, sight, path, new Set(relativesOf(repo, sight, checkin, "ancestors")));
  const sizes = sizesOf(
    repo,
    sight,
    lineage.flatMap(({ after }) => after ?? []),
  );
  // A content belongs to the first check-in that had it, and not to the merges and renames that carried it on.
  const byContent = new Map(lineage.map((version) => [version.after, version]));
  const readable = lineage.filter(
    (version) =>
      byContent.get(version.after) === version &&
      (sizes.get(version.after ?? "") ?? Number.POSITIVE_INFINITY) <= MAX_DIFF_BYTES,
  );
  const own = byContent.get(hash);
  if (own === undefined) {
    return notice("info", "The history of this file is not in this repository.");
  }
  const older = readable.filter((version) => version !== own);
  const limit = readVersionLimit(visit);
  const result = blame([own, ...older].slice(0, limit), {
    text: ({ after = "" }) => decodeText(repo.blobs.read(after)),
    parents: (version) => sourcesOf(repo, sight, version).flatMap((source) => byContent.get(source) ?? []),
    ignoresSpace: params.flag("w"),
  });
  const isComplete = result.isComplete && older.length < limit;
  return blameTable(
    { ...result, isComplete },
    ({ event }) =>
      html`<span title="${summaryOf(event)}">${hashLink(urls, event.hash)} ${formatTime(event.date).slice(0, "YYYY-MM-DD".length)} ${event.user} <span class="muted">${summaryOf(event)}</span></span>`,
  );
}

/** Fossil also takes `none`, and seconds as in `2s`. The work here has a bound of its own, so those set no limit. */
function readVersionLimit({ params }: Visit): number {
  const limit = params.optional("limit") ?? "none";
  if (!/^(none|-?\d+|[\d.]+s)$/.test(limit)) {
    throw new BadInput(`The parameter "limit" must be a number of versions or "none", not "${limit}".`);
  }
  return Number(limit) > 0 ? Number(limit) : Number.POSITIVE_INFINITY;
}
