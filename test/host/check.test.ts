import { spawnSync } from "node:child_process";
import { chmodSync, writeFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { makeProject } from "../support/host.ts";
import { SHALE } from "../support/programs.ts";
import { newStage, WEB_USER } from "../support/stage.ts";

const stage = newStage();
const repository = stage.path("srv/fossil/project.fossil");

function check(file) {
  const { status, stdout, stderr } = spawnSync(SHALE, ["check", file, ...(WEB_USER ? ["--user", WEB_USER] : [])]);
  return { status, output: `${stdout}${stderr}`.replaceAll(file, "FILE").replaceAll(stage.root, "") };
}

beforeAll(() => {
  makeProject(repository, "Project");
  makeProject(stage.path("srv/fossil/team/notes.fossil"), "Notes");
  stage.handOver();
});

it.each(["project.cgi", "directory.cgi", "second-skin.cgi", "redirect.cgi"])("passes the example %s", (name) => {
  expect(check(stage.install(name))).toEqual({ status: 0, output: "FILE: no problems found.\n" });
});

it.each([
  ["CRLF", (text) => text.replaceAll("\n", "\r\n"), "the #! line ends in a carriage return"],
  ["a byte-order mark", (text) => `\ufeff${text}`, "a byte-order mark stands before #!"],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le"), "it is saved as UTF-16"],
  ["a blank first line", (text) => `\n${text}`, "it does not begin with #!"],
  ["a missing program", (text) => text.replace("bin/shale", "bin/shael"), "/usr/local/bin/shael is missing"],
])("says that the system cannot start a file with %s", (_, spoil, cause) => {
  const { status, output } = check(stage.write("srv/cgi-bin/spoilt.cgi", spoil(stage.example("project.cgi"))));
  expect(status).toBe(1);
  expect(output.split("\n")).toEqual([
    expect.stringContaining(`FILE:1: error: the system cannot start this file, because ${cause}`),
    "",
  ]);
});

it("names each faulty line, in order", () => {
  writeFileSync(stage.path("srv/fossil/text.fossil"), "Shopping list\n".repeat(200));
  const lines = [
    "repositry: /srv/a",
    "timeout: soon",
    "directory: /srv/none",
    "repository: /srv/fossil/text.fossil",
    "errorlog: /srv/none/log",
    "skin: neon",
    "repolist",
  ];
  expect(check(stage.script("faulty.cgi", ...lines)).output.split("\n")).toEqual([
    'FILE:2: error: unknown property "repositry"; did you mean "repository"?',
    expect.stringContaining('FILE:3: error: "timeout" takes a number of seconds'),
    "FILE:4: error: /srv/none does not exist",
    expect.stringContaining("FILE:5: error: this line overrides line 4"),
    expect.stringContaining("FILE:5: error: The file is not a Fossil repository."),
    "FILE:6: error: /srv/none does not exist",
    expect.stringContaining('FILE:7: warning: there is no skin named "neon"'),
    'FILE:8: warning: this line has no effect without "directory:"',
    "",
  ]);
});

it("explains permissions as the web server meets them", () => {
  const file = stage.install("project.cgi");
  chmodSync(repository, 0o444);
  expect(check(file)).toEqual({
    status: 0,
    output: expect.stringContaining("FILE:2: warning: this user may not write to /srv/fossil/project.fossil"),
  });
  chmodSync(stage.path("srv/fossil"), 0o600);
  const closed = check(file);
  chmodSync(stage.path("srv/fossil"), 0o755);
  expect(closed).toEqual({ status: 1, output: expect.stringContaining("this user may not enter /srv/fossil") });
  chmodSync(file, 0o644);
  expect(check(file).output).toContain("run chmod +x");
});

it("says when the file itself is missing", () => {
  expect(check(stage.path("none.cgi"))).toEqual({
    status: 1,
    output: "shale: Cannot read the control file FILE (ENOENT).\n",
  });
});
