import { expect } from "vitest";
import { Sight } from "../../src/repo/sight.ts";
import { findPage } from "../../src/wiki/pages.ts";
import { readVersion } from "../../src/wiki/versions.ts";
import { MOUNT, testSite } from "./site.ts";

/** One blue pixel. */
export const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPj/HwADBwIAMCbHYQAAAABJRU5ErkJggg==",
  "base64",
);

/** A `testSite` with short ways to do what the wiki's forms do. bob acts, unless `as` says otherwise. */
export function wikiSite(repo = undefined) {
  const site = testSite(repo);

  /** The version that anyone may read. */
  function page(name) {
    const version = findPage({ repo: site.repo, sight: Sight.public(site.repo) }, name);
    return version && readVersion(site.repo, version);
  }

  /** Posts the editor's form, from the current version unless `base` is given. */
  function save(name, content, { as = "bob", headers, ...fields } = {}) {
    return site.post("/wikiedit", { name, content, base: page(name)?.hash ?? "", ...fields }, { as, headers });
  }

  /** Saves each text in turn, and returns the hashes. */
  async function write(name, ...texts) {
    const hashes = [];
    for (const text of texts) {
      expect((await save(name, text)).status).toBe(303);
      hashes.push(page(name).hash);
    }
    return hashes;
  }

  function upload(target, filename, bytes, { as = "bob", ...fields } = {}) {
    const form = new FormData();
    form.set("f", new Blob([bytes]), filename);
    return site.post(target, form, { as, ...fields });
  }

  /** Goes where a redirect leads, with its cookies. */
  function follow(reply, options = {}) {
    const cookie = reply.cookies?.map((line) => line.split(";")[0]).join("; ");
    return site.get(reply.headers.location.slice(MOUNT.length), { ...options, headers: { cookie } });
  }

  return { ...site, page, save, write, upload, follow };
}

/** The words of a reply as a reader sees them. */
export function wordsOf({ text }) {
  return text.replace(/<[^>]*>/g, "").replace(/\s+/g, " ");
}

/** Where the form with this button posts to, below the mount point. */
export function actionOf({ text }, label) {
  const form = text.split("<form").find((part) => part.split("</form>")[0].includes(`>${label}</button>`));
  return form
    ?.match(/action="([^"]*)"/)?.[1]
    .slice(MOUNT.length)
    .replaceAll("&amp;", "&");
}
