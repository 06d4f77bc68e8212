import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, it } from "vitest";

/** The built executable. */
export const SHALE = join(import.meta.dirname, "../../dist/shale");

export function findProgram(name) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

/** A suite that needs other programs. Without one it is skipped by name, which in CI is a failure. */
export function describeWith(programs, title, body) {
  const missing = programs.filter((name) => findProgram(name) === undefined);
  if (missing.length === 0) {
    describe(title, body);
    return;
  }
  const reason = `"${title}" needs ${missing.join(" and ")}, which is not installed`;
  if (process.env.CI === "true") {
    it(title, () => {
      throw new Error(reason);
    });
  } else {
    process.stderr.write(`Skipped: ${reason}\n`);
    it.skip(reason, () => {});
  }
}
