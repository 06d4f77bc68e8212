// /json/wiki/*, for scripts that were written for Fossil.
import { unifiedDiff } from "../../format/diff/unified.ts";
import { Conflict } from "../../format/errors.ts";
import { matchesGlob } from "../../format/glob.ts";
import { FOSSIL_WIKI } from "../../format/markup-type.ts";
import { toUnixSeconds } from "../../format/time.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import type { Params } from "../../web/params.ts";
import type { Response } from "../../web/response.ts";
import { Change } from "../../wiki/change.ts";
import { startingPoint } from "../../wiki/edits.ts";
import { followPointers } from "../../wiki/lineage.ts";
import { byFoldedName } from "../../wiki/names.ts";
import { findPage, isLive, listPages, requirePage } from "../../wiki/pages.ts";
import { saveWithin } from "../../wiki/save.ts";
import { type FullVersion, parseMarkupType, readVersion, requireVersion } from "../../wiki/versions.ts";
import { renderText } from "../render.ts";
import type { Visit } from "../visit.ts";
import { readArguments, required } from "./arguments.ts";
import { CodedFault, ResultCode, succeed } from "./envelope.ts";

/** `verbose` gives objects for names. `glob` or `like` picks pages, and `invert` the others. */
export function list(visit: Visit): Response {
  const args = readArguments(visit);
  const like = args.optional("like", "l")?.replace(/[%_*?[]/g, (mark) => ({ "%": "*", _: "?" })[mark] ?? `[${mark}]`);
  const glob = args.optional("glob", "g");
  const matches = (name: string): boolean =>
    glob === undefined ? matchesGlob(like?.toLowerCase() ?? "*", name.toLowerCase()) : matchesGlob(glob, name);
  const isInverted = args.flag("invert") && (glob ?? like) !== undefined;
  const pages = listPages(visit, { all: true })
    .filter(({ name }) => matches(name) !== isInverted)
    .sort(byFoldedName);
  const item = (page: Version): unknown => (args.flag("verbose") ? describe(readVersion(visit.repo, page)) : page.name);
  return succeed("wiki/list", pages.map(item));
}

/** By `name` or by the version's `uuid`. `format` is `raw`, `html` or `none`. */
export function get(visit: Visit): Response {
  const args = readArguments(visit);
  const uuid = args.optional("uuid");
  const page = readVersion(
    visit.repo,
    uuid === undefined
      ? followPointers(visit, requirePage(visit, required(args.optional("name"), "name")))
      : requireVersion(visit, uuid),
  );
  const contentFormat = ["html", "none"].find((format) => format[0] === args.get("format")?.[0]) ?? "raw";
  if (contentFormat === "none") {
    return succeed("wiki/get", describe(page));
  }
  const source = { text: page.text, mimetype: page.mimetype, place: "wiki", page: page.name } as const;
  const content = contentFormat === "html" ? String(renderText(visit, source).body) : page.text;
  return succeed("wiki/get", { ...describe(page), size: Buffer.byteLength(content), content, contentFormat });
}

export function create(visit: Visit): Response {
  const outcome = store(visit, readArguments(visit), (name) => {
    if (isLive(findPage(visit, name))) {
      throw new Conflict(`The wiki page "${name}" already exists.`);
    }
    return undefined;
  });
  return succeed("wiki/create", outcome);
}

/** Replaces the newest version, unless `base` names the one that the text was made from. */
export function save(visit: Visit): Response {
  const args = readArguments(visit);
  const outcome = store(visit, args, (name) =>
    args.flag("createIfNotExists") ? findPage(visit, name) : requirePage(visit, name),
  );
  return succeed("wiki/save", outcome);
}

/** /json/wiki/diff/V1/V2, or the arguments `v1` and `v2`. */
export function diff(visit: Visit): Response {
  const args = readArguments(visit);
  const inPath = args.optional("name")?.split("/") ?? [];
  const [before, after] = ["v1", "v2"].map((name, index) =>
    readVersion(visit.repo, requireVersion(visit, required(args.optional(name) ?? inPath[index], name))),
  ) as [FullVersion, FullVersion];
  return succeed("wiki/diff", { v1: before.hash, v2: after.hash, diff: unifiedDiff(before.text, after.text) });
}

export function preview(visit: Visit): Response {
  const args = readArguments(visit);
  const source = {
    text: required(args.get("body"), "body"),
    mimetype: args.optional("mimetype"),
    place: "wiki",
  } as const;
  return succeed("wiki/preview", String(renderText(visit, source).body));
}

export function refuseUnknown({ params }: Visit): never {
  throw new CodedFault(ResultCode.unknownCommand, `There is no command "wiki/${params.get("name") ?? ""}".`);
}

function store(visit: Visit, args: Params, existing: (name: string) => Version | undefined): object {
  const name = required(args.optional("name"), "name");
  const text = required(args.get("content"), "content");
  const { page } = Change.run(visit, (change) => {
    const found = existing(name);
    const newest = found && startingPoint(visit, followPointers(visit, found));
    const mimetype = parseMarkupType(args.optional("mimetype")) ?? (newest ? undefined : FOSSIL_WIKI);
    return saveWithin(change, {
      name: newest?.name ?? name,
      text,
      mimetype,
      base: args.optional("base") ?? newest?.hash,
    });
  });
  return describe(page);
}

function describe({ name, hash, parents, user, date, text }: FullVersion): object {
  return { name, uuid: hash, parent: parents[0], user, timestamp: toUnixSeconds(date), size: Buffer.byteLength(text) };
}
