import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runShale, shale } from "../support/command.ts";
import { scratchFolder } from "../support/scratch.ts";

const read = (path) => readFileSync(join(import.meta.dirname, "../..", path), "utf8");
const names = [...shale(["--help"]).matchAll(/^ {2}(\w+) /gm)].map((match) => match[1]);

it("lists the same commands in its help as in the manual", () => {
  const documented = [...read("docs/commands.md").matchAll(/^\| `shale ([a-z]+)/gm)].map((match) => match[1]);
  expect(names).toContain("publish");
  expect(names).toEqual([...new Set(documented)]);
});

it("prints the package's version", () => {
  expect(shale(["--version"])).toBe(`shale ${JSON.parse(read("package.json")).version}\n`);
});

it.each([[[]], [["-h"]], [["help"]]])("takes %j as a call for help", (words) => {
  expect(shale(words)).toBe(shale(["--help"]));
});

it.each(["serve", "--verbose"])("refuses the unknown word %s by name", (word) => {
  expect(runShale([word])).toMatchObject({ status: 1, stderr: expect.stringMatching(`"${word}".*shale --help`) });
});

describe.each(names)("shale %s", (name) => {
  it("describes itself, and does nothing else", () => {
    const cwd = scratchFolder();
    const usage = shale([name, "some.fossil", "--help"], { cwd });
    expect(usage).toMatch(new RegExp(`^Usage: shale ${name}\\b`));
    expect([shale([name, "-h"]), shale(["help", name])]).toEqual([usage, usage]);
    expect(readdirSync(cwd)).toEqual([]);
  });

  it("refuses an unknown option", () => {
    const stderr = `shale: Unknown option --frobnicate. See "shale ${name} --help".\n`;
    expect(runShale([name, "--frobnicate"])).toMatchObject({ status: 1, stdout: "", stderr });
  });
});
