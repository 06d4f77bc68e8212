import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseControlFile, readControlFile } from "../../src/host/control-file.ts";
import { PROPERTIES } from "../../src/host/properties.ts";
import { propertyRuns } from "../support/property.ts";
import { scratchFolder } from "../support/scratch.ts";

const parse = (text, folder = "/cgi") => parseControlFile(Buffer.from(text), folder);

describe("a control file as people save it", () => {
  const clean = "#!/usr/local/bin/shale\nrepository: /r/my café.fossil\ntimeout: 20\nnossl\n";
  const utf16 = Buffer.from(`\ufeff${clean}`, "utf16le");

  it.each([
    ["as it should be", clean],
    ["with CRLF", clean.replaceAll("\n", "\r\n")],
    ["with CR alone", clean.replaceAll("\n", "\r")],
    ["with no final newline", clean.trimEnd()],
    ["with a byte-order mark", `\ufeff${clean}`],
    ["in UTF-16", utf16],
    ["in big-endian UTF-16", Buffer.from(utf16).swap16()],
    ["in UTF-16 without a mark", utf16.subarray(2)],
    ["in Windows-1252", Buffer.from(clean, "latin1")],
    ["with capitals", clean.replace("repository", "Repository").replace("nossl", "NOSSL")],
    ["with no space after the colon", clean.replaceAll(": ", ":")],
    ["with a space before the colon", clean.replaceAll(": ", " : ")],
    ["with no-break spaces", clean.replaceAll(": ", ":\u00a0")],
    ["indented, with trailing space", clean.replaceAll("\n", " \t\n\n   ")],
    ["with a quoted path", clean.replace(/\/r\/.*/, '"$&"')],
    ["with curly quotes", clean.replace(/\/r\/.*/, "“$&”")],
    ["with trailing comments", clean.replaceAll("\n", " # note\n")],
    ["with quotes and a comment", clean.replace(/\/r\/.*/, "'$&' # main")],
    ["with a value on a flag", clean.replace("nossl", "nossl: yes")],
  ])("means the same %s", (_, saved) => {
    const { settings, problems } = parse(saved);
    expect(problems).toEqual([]);
    expect(settings).toEqual({ repository: "/r/my café.fossil", site: { timeout: 20, nossl: true } });
  });

  it("takes the whole value if a file has that name", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "a.fossil # main"), "");
    expect(parse("repository: a.fossil # main", folder).settings.repository).toBe(join(folder, "a.fossil # main"));
    expect(parse("repository: b.fossil # main", folder).settings.repository).toBe(join(folder, "b.fossil"));
  });
});

it("reads every property", () => {
  const lines = [
    "directory: repos",
    "repolist",
    "notfound: /missing#top",
    "files: *.txt, /img/*",
    "errorlog: /log/e",
    "cgi-debug: /log/d",
    "nocompress",
    "cache: /var/cache/shale",
    "trust-proxy: 10.0.0.0/8, ::1",
    "trust-proxy: unix",
    "mainmenu: menu.txt",
    "skin: ./look",
    "jsmode: bundled",
    "localauth",
    "nossl",
    "timeout: 0",
    "extroot: /ext",
    "modules: /modules",
    "fallback: /usr/bin/fossil",
    "setenv: FOSSIL_REPOLIST_TITLE Team projects #1",
    "setenv: EMPTY",
    "HOME: /home/web",
    "redirect: /r/a b.fossil https://a.example/%s",
    "redirect: * https://b.example",
  ];
  const { settings, problems } = parse(lines.join("\n"));
  expect(problems).toEqual([]);
  expect(settings).toEqual({
    directory: "/cgi/repos",
    repolist: true,
    notfound: "/missing#top",
    files: "*.txt, /img/*",
    errorlog: "/log/e",
    debuglog: "/log/d",
    nocompress: true,
    cache: "/var/cache/shale",
    trustProxy: ["10.0.0.0/8", "::1", "unix"],
    menuFile: "/cgi/menu.txt",
    redirects: [
      { repository: "/r/a b.fossil", url: "https://a.example/%s" },
      { repository: "*", url: "https://b.example" },
    ],
    site: {
      skin: "/cgi/look",
      jsmode: "bundled",
      localauth: "setting",
      nossl: true,
      timeout: 0,
      extroot: "/ext",
      modules: "/modules",
      fallback: "/usr/bin/fossil",
      environment: { FOSSIL_REPOLIST_TITLE: "Team projects #1", EMPTY: "", HOME: "/home/web" },
    },
  });
});

it("allows 300 seconds by default, and takes off for a flag or the cache", () => {
  expect(parse("repository: /a\nlocalauth: no\ncache: off").settings).toEqual({
    repository: "/a",
    cache: false,
    site: { timeout: 300 },
  });
});

describe("a faulty control file", () => {
  it.each([
    ["repositry: /r/a.fossil", 'unknown property "repositry"; did you mean "repository"?'],
    ["Serve our code here", 'unknown property "Serve"; start the line with # if it is a comment'],
    ["timeout: soon", '"timeout" takes a number of seconds, such as 300, or 0 for no limit, not "soon"'],
    ["skin:", '"skin" needs a value'],
    ["jsmode: fast", '"jsmode" takes one of inline, separate, bundled, not "fast"'],
    ["localauth maybe", '"localauth" takes no value, or on or off, not "maybe"'],
    ["redirect: https://a.example", '"redirect" takes a repository or *, and then a URL'],
    [
      "trust-proxy: 10.0.0.0/33",
      '"trust-proxy" takes addresses or ranges, such as 127.0.0.1 or 10.0.0.0/8, not "10.0.0.0/33"',
    ],
  ])("names the line and the fix for %j, and keeps the rest", (line, message) => {
    const { settings, problems } = parse(`#!/bin/shale\n${line}\nrepository: /a`);
    expect(problems).toEqual([{ line: 2, message }]);
    expect(settings).toEqual({ repository: "/a", site: { timeout: 300 } });
  });

  it("lets the later of repository and directory win, and says so", () => {
    expect(parse("directory: /d\nrepository: /a").settings).toMatchObject({ repository: "/a", directory: undefined });
    const { settings, problems } = parse("repository: /a\n\ndirectory: /d");
    expect(settings).toMatchObject({ repository: undefined, directory: "/d" });
    expect(problems).toEqual([{ line: 3, message: expect.stringContaining("overrides line 1") }]);
  });

  it("says when it names nothing to serve, or cannot be read", () => {
    expect(parse("repolist").problems).toEqual([{ message: expect.stringContaining("nothing to serve") }]);
    expect(readControlFile("/nonexistent/a.cgi").problems).toEqual([
      "/nonexistent/a.cgi: cannot read the control file (ENOENT)",
    ]);
  });
});

it("property: every line is either understood or reported", () => {
  const key = fc.oneof(fc.constantFrom(...PROPERTIES.keys()), fc.stringMatching(/^[a-z]{1,12}$/));
  const value = fc.string({ unit: "binary" }).map((text) => text.replace(/[\r\n\0]/g, " "));
  const line = fc.tuple(key, fc.constantFrom(": ", ":", " "), value).map((parts) => parts.join(""));
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      const { changes, problems } = parse(lines.join("\n"));
      const accounted = new Set([...changes, ...problems].flatMap((entry) => entry.line ?? []));
      expect(accounted.size).toBe(lines.length);
    }),
    propertyRuns(),
  );
});

it("property: any bytes give something to serve or a problem", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 300 }), (bytes) => {
      const { settings, problems } = parse(bytes);
      expect(problems.length > 0 || settings.repository !== undefined).toBe(true);
    }),
    propertyRuns(),
  );
});
