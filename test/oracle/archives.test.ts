import { execFileSync } from "node:child_process";
import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { checkIn } from "../support/history.ts";
import { describeWith } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { testSite } from "../support/site.ts";
import { stockPage } from "../support/stock-page.ts";

const LONG = `${"folder/".repeat(20)}${"n".repeat(150)}.txt`;
const site = testSite();
const first = checkIn(site.repo, {
  branch: "trunk",
  tags: ["v1"],
  files: {
    "README.md": "one\ntwo\nthree\n",
    "bin/run": { content: "#!/bin/sh\n", permissions: "x" },
    latest: { content: "bin/run", permissions: "l" },
    "résumé 1.txt": Buffer.from("caf\xe9\r\nno newline", "latin1"),
    "data.bin": Buffer.from(Array.from({ length: 300_000 }, (_, index) => (index * index) % 251)),
    empty: "",
    "old.txt": "gone\n",
    [LONG]: "deep\n",
  },
});
checkIn(site.repo, {
  files: {
    "README.md": "zero\none\nthree",
    "résumé 1.txt": Buffer.from("th\xe9\r\nno newline\n", "latin1"),
    "old.txt": null,
    "docs/new.txt": "new\n",
  },
});

function unpack(target, bytes) {
  const archive = join(scratchFolder(), "archive");
  const folder = `${archive}.d`;
  writeFileSync(archive, bytes);
  mkdirSync(folder);
  const [program, ...words] = target.startsWith("/zip") ? ["unzip", "-q"] : ["tar", "-xzpf"];
  execFileSync(program, [...words, archive], { cwd: folder, env: { ...process.env, LC_ALL: "C.UTF-8" } });
  return folder;
}

/** Each path's mode, and its content or where it links to. */
function contentsOf(folder) {
  const describe = (path, stat = lstatSync(path)) => [
    stat.mode.toString(8),
    stat.isSymbolicLink() ? readlinkSync(path) : stat.isFile() && readFileSync(path, "latin1"),
  ];
  return Object.fromEntries(
    readdirSync(folder, { recursive: true }).map((name) => [name, describe(join(folder, name))]),
  );
}

async function unpacked(target) {
  const ours = contentsOf(unpack(target, (await site.get(target)).bytes));
  expect(ours).toEqual(contentsOf(unpack(target, stockPage(site.repo.path, target))));
  return ours;
}

describeWith(["fossil", "unzip", "tar", "patch"], "archives and patches", () => {
  for (const [route, suffix] of [
    ["/zip", "zip"],
    ["/tarball", "tar.gz"],
  ]) {
    it(`${route} unpacks to the same files, modes and links as Fossil's`, async () => {
      expect(await unpacked(`${route}/v1/p.${suffix}`)).toMatchObject({
        "p/bin/run": ["100755", "#!/bin/sh\n"],
        "p/latest": ["120777", "bin/run"],
        [`p/${LONG}`]: ["100644", "deep\n"],
      });
    });

    it(`${route} takes the main branch by default, and only what in= and ex= allow`, async () => {
      const files = await unpacked(`${route}/p.${suffix}?in=*.txt,*.md&ex=folder/*`);
      expect(Object.keys(files).sort()).toEqual(["p", "p/README.md", "p/docs", "p/docs/new.txt", "p/résumé 1.txt"]);
    });

    it.each([
      ["on", ["p/manifest", "p/manifest.uuid"]],
      ["ut", ["p/manifest.tags", "p/manifest.uuid"]],
      ["false", []],
    ])(`${route} follows the setting manifest=%s`, async (setting, names) => {
      site.repo.config.set("manifest", setting);
      const files = await unpacked(`${route}?name=p.${suffix}&r=${first.hash}&in=m*,README.md`);
      site.repo.config.delete("manifest");
      expect(
        Object.keys(files)
          .filter((name) => name.startsWith("p/m"))
          .sort(),
      ).toEqual(names);
    });

    it(`${route} refuses a top folder that would leave the place where it is unpacked`, async () => {
      const reply = await site.get(`${route}?name=...${suffix}`);
      expect([reply.status, reply.text]).toEqual([400, expect.stringContaining("&quot;name&quot;")]);
    });
  }

  it("/vpatch turns one check-in's files into the other's, byte for byte", async () => {
    const tree = async (version) =>
      join(unpack("/tarball", (await site.get(`/tarball/${version}/p.tar.gz`)).bytes), "p");
    const patched = await tree("v1");
    execFileSync("patch", ["-p0", "--binary"], {
      cwd: patched,
      input: (await site.get("/vpatch?from=v1&to=trunk")).bytes,
    });
    expect(contentsOf(patched)).toEqual(contentsOf(await tree("trunk")));
  });
});
