// What `shale check` looks at beyond the syntax: the first line, and everything that the file names.
import { accessSync, constants, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { describeError } from "../format/errors.ts";
import { withRepository } from "../repo/overview.ts";
import { isSkinName } from "../skin/names.ts";
import { statOf } from "../web/files.ts";
import { type Problem, parseControlFile } from "./control-file.ts";
import { listRepositories } from "./listing.ts";
import type { Change } from "./properties.ts";
import type { HostSettings } from "./settings.ts";

export interface Finding extends Problem {
  /** A warning is something that works, but with a loss. */
  readonly severity: "error" | "warning";
}

type Remark = Omit<Finding, "line">;

const { R_OK, W_OK, X_OK } = constants;

/** Permissions are those of the user who runs this. */
export function checkControlFile(file: string): Finding[] {
  const bytes = readFileSync(file);
  const { settings, changes, problems } = parseControlFile(bytes, dirname(file));
  const findings: Finding[] = [
    ...checkStart(file, bytes).map((remark) => ({ ...remark, line: 1 })),
    ...problems.map((problem) => ({ ...problem, ...error(problem.message) })),
    ...changes.flatMap(({ line, change }) => checkChange(change, settings).map((remark) => ({ ...remark, line }))),
  ];
  return findings.sort((a, b) => (a.line ?? Number.MAX_VALUE) - (b.line ?? Number.MAX_VALUE));
}

function error(message: string): Remark {
  return { severity: "error", message };
}

function warning(message: string): Remark {
  return { severity: "warning", message };
}

function can(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

function checkStart(file: string, bytes: Buffer): Remark[] {
  const first = bytes.toString("latin1").split("\n", 1)[0] ?? "";
  const cannotStart = (cause: string): Remark[] => [error(`the system cannot start this file, because ${cause}`)];
  if (first.includes("\0")) {
    return cannotStart("it is saved as UTF-16; save it as UTF-8 without a byte-order mark");
  }
  if (first.startsWith("\xef\xbb\xbf")) {
    return cannotStart("a byte-order mark stands before #!; save it as UTF-8 without one");
  }
  if (!first.startsWith("#!")) {
    return cannotStart(`it does not begin with #!; make the first line "#!${process.execPath}"`);
  }
  if (first.includes("\r")) {
    return cannotStart("the #! line ends in a carriage return; save it with Unix (LF) line endings");
  }
  const [program = "", argument = ""] = Buffer.from(first.slice(2), "latin1").toString().trim().split(/\s+/);
  if (!statOf(program)?.isFile() || !can(program, X_OK)) {
    return cannotStart(`${program || "the #! line's program"} is missing or not executable`);
  }
  if (!can(file, X_OK)) {
    return cannotStart(`it is not executable; run chmod +x on it`);
  }
  const isFossil = basename(basename(program) === "env" ? argument : program) === "fossil";
  return isFossil ? [warning(`the #! line starts Fossil; make it "#!${process.execPath}" to start Shale`)] : [];
}

function checkChange(change: Change, settings: HostSettings): Remark[] {
  const { extroot, modules, fallback, skin } = change.site ?? {};
  const redirected = change.redirects?.at(-1)?.repository;
  const when = <T>(value: T | undefined | false, check: (value: T) => Remark[]): Remark[] =>
    value ? check(value) : [];
  return [
    ...when(change.repository, (path) => orElse(checkRepository(path), () => checkWritable(path, settings))),
    ...when(change.directory, (path) =>
      orElse(checkPath(path, "folder", R_OK | X_OK), () => checkTree(path, settings)),
    ),
    ...when(redirected !== "*" && redirected, checkRepository),
    ...when(change.menuFile, (path) => checkPath(path, "file", R_OK)),
    ...when(change.cache, (path) => checkPath(path, "folder", W_OK | X_OK)),
    ...when(change.errorlog ?? change.debuglog, checkLog),
    ...when(extroot ?? modules, (path) => checkPath(path, "folder", R_OK | X_OK)),
    ...when(fallback, (path) => checkPath(path, "file", X_OK)),
    ...when(skin, checkSkin),
    ...checkEffect(change, settings),
  ];
}

function orElse(first: Remark[], next: () => Remark[]): Remark[] {
  return first.length > 0 ? first : next();
}

function checkPath(path: string, kind: "file" | "folder", mode: number): Remark[] {
  const found = statOf(path);
  if (found === undefined) {
    let parent = dirname(path);
    while (statOf(parent) === undefined) {
      parent = dirname(parent);
    }
    const isClosed = statOf(parent)?.isDirectory() && !can(parent, X_OK);
    return [error(isClosed ? `${path} is out of reach: this user may not enter ${parent}` : `${path} does not exist`)];
  }
  if (found.isDirectory() !== (kind === "folder")) {
    return [error(`${path} is not a ${kind}`)];
  }
  const verb = mode & W_OK ? "write to" : mode & R_OK ? "read" : "run";
  return can(path, mode) ? [] : [error(`this user may not ${verb} ${path}`)];
}

function checkRepository(path: string): Remark[] {
  if (statOf(path)?.isDirectory()) {
    return [error(`${path} is a folder; use "directory:" to serve the repositories in it`)];
  }
  return orElse(checkPath(path, "file", R_OK), () => {
    try {
      return withRepository(path, () => []);
    } catch (cause) {
      return [error(describeError(cause))];
    }
  });
}

function checkWritable(path: string, { cache }: HostSettings): Remark[] {
  if (!can(dirname(path), W_OK)) {
    const slow = cache === undefined ? ', and nothing is cached without a "cache:" line' : "";
    return [warning(`this user may not write to ${dirname(path)}, so logins and saves will be refused${slow}`)];
  }
  return can(path, W_OK) ? [] : [warning(`this user may not write to ${path}, so logins and saves will be refused`)];
}

function checkTree(directory: string, settings: HostSettings): Remark[] {
  const listed = listRepositories({ ...settings, cache: false }, directory);
  if (listed.length === 0) {
    return [warning(`${directory} holds no .fossil file`)];
  }
  const remarks = listed.flatMap(({ path, fault, shadowedBy }) => {
    if (shadowedBy !== undefined) {
      return [warning(`${path} is shadowed by ${shadowedBy}.fossil`)];
    }
    return fault === undefined ? checkWritable(path, settings) : [warning(`${path}: ${fault}`)];
  });
  return [...new Map(remarks.map((remark) => [remark.message, remark])).values()];
}

function checkLog(path: string): Remark[] {
  return statOf(path) === undefined ? checkPath(dirname(path), "folder", W_OK | X_OK) : checkPath(path, "file", W_OK);
}

function checkSkin(skin: string): Remark[] {
  if (skin.includes("/")) {
    return checkPath(skin, "folder", R_OK | X_OK);
  }
  return isSkinName(skin) ? [] : [warning(`there is no skin named "${skin}"; for a folder, write "./${skin}"`)];
}

/** Lines that are sound, but that other lines leave without effect. */
function checkEffect(change: Change, settings: HostSettings): Remark[] {
  if ((change.repository ?? change.directory) !== undefined && settings.redirects !== undefined) {
    return [warning('this line has no effect, because a file with "redirect:" lines serves nothing else')];
  }
  const needsDirectory = change.repolist || change.files || change.notfound;
  return needsDirectory && !settings.directory ? [warning('this line has no effect without "directory:"')] : [];
}
