// The one table of requests that every gateway, and every web server in front of one, must answer alike.
import { randomBytes } from "node:crypto";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { checkIn } from "../support/history.ts";
import { basicAuthorization, newRepository, PASSWORD } from "../support/site.ts";

const FILM = randomBytes(700_000);
const SAME_SITE = { "sec-fetch-site": "same-origin" };

export function makeCaseRepository(path) {
  const repo = newRepository(path);
  checkIn(repo, {
    files: {
      "a b.md": `# Spaced\n\nSee [the wiki](/wiki?name=A).\n\n${"More words. ".repeat(200)}\n`,
      "é+100%.md": "# Odd\n\nAn odd name.\n",
      "film.mp4": FILM,
    },
  });
  repo.close();
  return repo.path;
}

export function savePage(ask, title, text, login = "bob") {
  const headers = { "content-type": "application/json", authorization: basicAuthorization(login) };
  return ask("/wiki/page", { method: "POST", headers, body: JSON.stringify({ title, text }) });
}

export function logIn(ask, login) {
  const headers = { ...SAME_SITE, "content-type": "application/x-www-form-urlencoded" };
  return ask("/login", { method: "POST", headers, body: String(new URLSearchParams({ u: login, p: PASSWORD })) });
}

const CASES = {
  async "starts links at the mount point"(ask, mount) {
    const { status, headers, text } = await ask("/doc/trunk/a%20b.md");
    expect([status, headers["content-type"]]).toEqual([200, "text/html; charset=utf-8"]);
    expect(text).toContain(`href="${mount}/wiki?name=A"`);
  },

  async "decodes a path once"(ask) {
    expect((await ask("/doc/trunk/%C3%A9+100%25.md")).text).toContain("An odd name.");
  },

  async "answers 404 for what is missing"(ask) {
    expect((await ask("/doc/trunk/none.md")).status).toBe(404);
  },

  async "keeps the query once in the address to return to after login"(ask, mount) {
    const { status, headers } = await ask("/setup?a=1%262");
    const location = new URL(headers.location, "http://site.test");
    expect([status, location.pathname, location.searchParams.get("g")]).toEqual([
      302,
      `${mount}/login`,
      "setup?a=1%262",
    ]);
  },

  async "takes no word of a query as an option"(ask) {
    expect((await ask("/doc/trunk/a%20b.md?--help+--version+-bind")).text).toContain("More words.");
  },

  async "answers HEAD with no body"(ask) {
    const { status, bytes } = await ask("/doc/trunk/a%20b.md", { method: "HEAD" });
    expect([status, bytes.length]).toEqual([200, 0]);
  },

  async "answers 304 to a known ETag"(ask) {
    const { headers } = await ask("/doc/trunk/a%20b.md");
    const { status, bytes } = await ask("/doc/trunk/a%20b.md", { headers: { "if-none-match": headers.etag } });
    expect([status, bytes.length]).toEqual([304, 0]);
  },

  async "compresses only for a client that asks"(ask) {
    const packed = await ask("/doc/trunk/a%20b.md", { headers: { "accept-encoding": "gzip" } });
    expect(gunzipSync(packed.bytes).toString()).toBe((await ask("/doc/trunk/a%20b.md")).text);
  },

  async "sends a large binary file whole, and a range of it"(ask) {
    expect((await ask("/doc/trunk/film.mp4")).bytes.equals(FILM)).toBe(true);
    const { status, bytes } = await ask("/doc/trunk/film.mp4", { headers: { range: "bytes=0-1" } });
    expect([status, bytes.length, bytes.readUInt16BE()]).toEqual([206, 2, FILM.readUInt16BE()]);
  },

  async "streams an archive"(ask) {
    expect(gunzipSync((await ask("/tarball/trunk/site.tar.gz")).bytes).includes(FILM)).toBe(true);
  },

  async "takes a large body, and shows the write at once"(ask) {
    const title = `Large ${randomBytes(4).toString("hex")}`;
    const target = `/wiki/page/${encodeURIComponent(title)}.json`;
    const text = "Ünï line\n".repeat(30_000);
    expect((await ask(target)).status).toBe(404);
    expect((await savePage(ask, title, text)).status).toBe(200);
    expect(JSON.parse((await ask(target)).text).text === text).toBe(true);
  },

  async "keeps each visitor's page from the others"(ask, mount) {
    const [bob, carol] = [await logIn(ask, "bob"), await logIn(ask, "carol")].map(({ cookies }) =>
      cookies[0].split("; "),
    );
    expect(bob).toContain(`Path=${mount || "/"}`);
    const namesSeenWith = async (cookie) =>
      new Set((await ask("/doc/trunk/a%20b.md", { headers: cookie && { cookie } })).text.match(/\b(bob|carol)\b/g));
    for (let round = 0; round < 2; round++) {
      expect(await namesSeenWith(`other=1; ${bob[0]}`)).toEqual(new Set(["bob"]));
      expect(await namesSeenWith(undefined)).toEqual(new Set());
      expect(await namesSeenWith(carol[0])).toEqual(new Set(["carol"]));
    }
  },

  async "lets no line break into a header"(ask) {
    const { headers } = await ask("/setup?x=%0d%0aX-Split:%201");
    expect(headers.location).toContain("X-Split");
    expect(headers["x-split"]).toBeUndefined();
  },
};

export function itAnswersEveryCase(ask, mount) {
  for (const [title, check] of Object.entries(CASES)) {
    it(title, () => check(ask, mount));
  }
}
