import { newEffort } from "../../format/diff/sequence.ts";
import { makePatch, PATCH_CONTEXT, type PatchSide } from "../../format/diff/unified.ts";
import { shortHash } from "../../format/hash.ts";
import { type Html, html } from "../../format/html.ts";
import { compareBytes } from "../../format/text.ts";
import { eventsOf } from "../../repo/events.ts";
import { changesGiving, type FileChange } from "../../repo/file-history.ts";
import { filesOf } from "../../repo/files.ts";
import type { Page } from "../../skin/page.ts";
import { type Response, respond, TEXT_TYPE, withHeaders } from "../../web/response.ts";
import { diffStat } from "../diff/view.ts";
import { linkWith } from "../link-with.ts";
import { factTable } from "../parts.ts";
import { readGlobMatcher } from "../patterns.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { requireBlob } from "./access.ts";
import { changesSection, diffContents, diffControls, readDiffOptions } from "./changes.ts";
import {
  baseName,
  requireFile,
  requireSize,
  requireVersion,
  type Version,
  versionLabel,
  versionLine,
} from "./version.ts";

interface Side {
  readonly hash: string;
  readonly path: string;
  readonly description: Html;
}

/** /vdiff?from=&to=, or ?branch= for all that a branch has changed. */
export function compareCheckins(visit: Visit): Page {
  const { urls, params } = visit;
  const [from, to] = readEnds(visit);
  const ends = { from: from.hash, to: to.hash };
  const changes = withRenames(visit, to, compareTrees(visit, from, to));
  const branch = params.optional("branch");
  return {
    title: branch === undefined ? `Changes from ${versionLabel(from)} to ${versionLabel(to)}` : `Changes on ${branch}`,
    body: html`<div class="card ends">${factTable({ From: versionLine(visit, from), To: versionLine(visit, to) })}</div>
${changesSection(visit, changes, to.hash, urls.to("/vpatch", { ...ends, glob: params.optional("glob") }))}`,
    actions: [
      { label: "Reverse", href: linkWith(visit, { from: to.hash, to: from.hash, branch: undefined, inv: undefined }) },
      { label: "Check-ins between", href: urls.to("/timeline", ends) },
    ],
    isWide: true,
  };
}

/** /vpatch?from=&to=&glob= */
export function sendPatch(visit: Visit): Response {
  const [from, to] = readEnds(visit);
  const isWanted = readGlobMatcher(visit.params, "glob") ?? Boolean;
  return patchReply(
    visit,
    compareTrees(visit, from, to).filter(({ path, before, after }) => before !== after && isWanted(path)),
  );
}

/** /fdiff?v1=&v2= for two blobs, or ?from=&to=&ci= for two files of a check-in. `patch` gives plain text. */
export function compareFiles(visit: Visit): Reply {
  const { params } = visit;
  const areFiles = params.has("from") && params.has("to");
  const [before, after] = areFiles
    ? [fileSide(visit, "from"), fileSide(visit, "to")]
    : [blobSide(visit, "v1"), blobSide(visit, "v2")];
  const change = { path: after.path, oldPath: before.path, before: before.hash, after: after.hash };
  if (params.flag("patch")) {
    return patchReply(visit, [change]);
  }
  const view = diffContents(visit, change, readDiffOptions(visit));
  return {
    title: `Changes to ${baseName(after.path)}`,
    body: html`<div class="card ends">${factTable({ From: before.description, To: after.description })}</div>
<div class="view-bar">${diffStat(view)}${diffControls(visit, linkWith(visit, { patch: true }), ["1", "2"])}</div>${view.body}`,
    isWide: true,
  };
}

function readEnds(visit: Visit): [from: Version, to: Version] {
  const { params } = visit;
  const branch = params.optional("branch");
  const to = requireVersion(visit, branch ?? params.text("to"));
  const from = requireVersion(visit, branch === undefined ? params.text("from") : `merge-in:${branch}`);
  return params.flag("inv") ? [to, from] : [from, to];
}

function compareTrees({ repo }: Visit, from: Version, to: Version): FileChange[] {
  const oldFiles = filesOf(repo, from.rid);
  const newFiles = filesOf(repo, to.rid);
  const differing = [...new Set([...oldFiles.keys(), ...newFiles.keys()])].filter((path) => {
    const [before, after] = [oldFiles.get(path), newFiles.get(path)];
    return (
      before?.hash !== after?.hash || before?.permissions?.replace("w", "") !== after?.permissions?.replace("w", "")
    );
  });
  return differing
    .sort(compareBytes)
    .map((path) => ({ path, before: oldFiles.get(path)?.hash, after: newFiles.get(path)?.hash }));
}

/** Joins a removal and an addition that the newer check-in calls a rename, or that have the same content. */
function withRenames({ repo }: Visit, to: Version, changes: readonly FileChange[]): FileChange[] {
  const files = filesOf(repo, to.rid);
  const removals = new Map(changes.filter(({ after }) => after === undefined).map((change) => [change.path, change]));
  const byContent = new Map([...removals.values()].map(({ path, before }) => [before, path]));
  const joined = changes.map((change) => {
    const oldPath = change.before === undefined && (files.get(change.path)?.oldPath ?? byContent.get(change.after));
    const removal = oldPath ? removals.get(oldPath) : undefined;
    return removal && removals.delete(removal.path)
      ? { ...change, oldPath: removal.path, before: removal.before }
      : change;
  });
  return joined.filter(({ path, after }) => after !== undefined || removals.has(path));
}

function fileSide(visit: Visit, parameter: string): Side {
  const version = requireVersion(visit, visit.params.optional("ci") ?? "tip");
  const { hash, path } = requireFile(visit, version, visit.params.text(parameter));
  return { hash, path, description: describe(visit, hash, path, versionLine(visit, version)) };
}

function blobSide(visit: Visit, parameter: string): Side {
  const { repo, sight, params } = visit;
  const { rid, hash } = requireBlob(visit, params.text(parameter));
  const changes = changesGiving(repo, sight, rid);
  const first = eventsOf(
    repo,
    sight,
    changes.map(({ checkin }) => checkin),
  ).at(-1);
  const path = changes.find(({ checkin }) => checkin === first?.rid)?.path ?? shortHash(hash);
  return { hash, path, description: describe(visit, hash, path, first && versionLine(visit, first)) };
}

function describe({ urls }: Visit, hash: string, path: string, checkin: Html | undefined): Html {
  return html`<a href="${urls.to(`/artifact/${hash}`)}">${path}</a>${checkin}`;
}

/** A patch is never cut short, so it is sent a file at a time. */
function patchReply(visit: Visit, changes: readonly FileChange[]): Response {
  const context = readDiffOptions(visit).context ?? PATCH_CONTEXT;
  for (const hash of changes.flatMap(({ before, after }) => [before ?? [], after ?? []].flat())) {
    requireSize(visit, hash);
  }
  const side = (path: string, hash: string | undefined): PatchSide | undefined =>
    hash === undefined ? undefined : { path, bytes: visit.repo.blobs.read(hash) };
  async function* parts(): AsyncIterable<Buffer> {
    const effort = newEffort();
    for (const { path, oldPath = path, before, after } of changes) {
      yield makePatch(side(oldPath, before), side(path, after), context, effort);
    }
  }
  return withHeaders(respond(parts(), TEXT_TYPE), { "x-content-type-options": "nosniff" });
}
