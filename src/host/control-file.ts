import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { BadInput, errorCode } from "../format/errors.ts";
import { nearestWord } from "../format/spelling.ts";
import { decodeText } from "../format/text.ts";
import { type ControlLine, readControlLines } from "./control-lines.ts";
import { type Change, PROPERTIES } from "./properties.ts";
import { DEFAULT_TIMEOUT_SECONDS, type HostSettings } from "./settings.ts";

export interface Problem {
  /** Absent for a fault of the whole file. */
  readonly line?: number;
  readonly message: string;
}

export interface ControlFile {
  readonly settings: HostSettings;
  /** What each sound line said, for `shale check`. */
  readonly changes: readonly { line: number; change: Change }[];
  readonly problems: readonly Problem[];
}

/** Never throws: a faulty line is passed over and noted in `problems`, so that a later `errorlog:` still counts. */
export function readControlFile(path: string): HostSettings {
  const file = resolve(path);
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    return { site: {}, problems: [`${file}: cannot read the control file (${errorCode(error)})`] };
  }
  const { settings, problems } = parseControlFile(bytes, dirname(file));
  return { ...settings, problems: problems.map((problem) => formatProblem(file, problem)) };
}

export function parseControlFile(bytes: Buffer, folder: string): ControlFile {
  let settings: HostSettings = { site: { timeout: DEFAULT_TIMEOUT_SECONDS } };
  const changes: { line: number; change: Change }[] = [];
  const problems: Problem[] = [];
  for (const line of readControlLines(decodeText(bytes))) {
    try {
      const change = interpret(line, folder, settings);
      const rival = changes.findLast((earlier) => "repository" in earlier.change);
      if ("repository" in change && rival !== undefined) {
        const message = `this line overrides line ${rival.line}; keep only one "repository:" or "directory:"`;
        problems.push({ line: line.number, message });
      }
      changes.push({ line: line.number, change });
      settings = { ...settings, ...change, site: { ...settings.site, ...change.site } };
    } catch (error) {
      if (!(error instanceof BadInput)) {
        throw error;
      }
      problems.push({ line: line.number, message: error.message });
    }
  }
  if (settings.repository === undefined && settings.directory === undefined && settings.redirects === undefined) {
    problems.push({ message: 'there is nothing to serve; add a line "repository: PATH" or "directory: PATH"' });
  }
  return { settings, changes, problems };
}

export function formatProblem(file: string, { line, message }: Problem): string {
  return line === undefined ? `${file}: ${message}` : `${file}:${line}: ${message}`;
}

function interpret({ key, value }: ControlLine, folder: string, earlier: HostSettings): Change {
  const name = key.toLowerCase();
  const property = PROPERTIES.get(name);
  if (property === undefined) {
    const likely = nearestWord(name, PROPERTIES.keys());
    const advice = likely === undefined ? "start the line with # if it is a comment" : `did you mean "${likely}"?`;
    throw new BadInput(`unknown property "${key}"; ${advice}`);
  }
  try {
    return property({ value, folder, earlier });
  } catch (error) {
    throw error instanceof BadInput ? new BadInput(`"${name}" ${error.message}`) : error;
  }
}
