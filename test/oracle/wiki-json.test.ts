import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fossil } from "../support/fossil.ts";
import { describeWith } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { ORIGIN, PASSWORD, testSite } from "../support/site.ts";
import { testWiki } from "../support/wiki.ts";

/** The same repository twice: `ask` sends one request to Shale and to stock Fossil, and gives both replies. */
async function bothServers() {
  const { repo, save, put } = testWiki();
  const first = save("alice", "Notes", "one\ntwo\n").page;
  const second = save("bob", "Notes", "one\nTWO é\n", first).page;
  put("agenda", "items");
  put("Gone", "");
  put("branch/trunk", "About the trunk");
  const copy = join(scratchFolder(), "stock.fossil");
  const site = testSite(repo);
  const login = await site.postJson("/json/login", { payload: { name: "bob", password: PASSWORD } });
  const { authToken, loginCookieName } = login.json().payload;
  copyFileSync(repo.path, copy);

  async function ask(target, body, { type = "application/json", isSignedIn = true } = {}) {
    const headers = { referer: `${ORIGIN}/`, ...(isSignedIn && { cookie: `${loginCookieName}=${authToken}` }) };
    const ours = await (body === undefined
      ? site.get(target, { headers })
      : site.send(target, type, body, { headers }));
    const posted = body === undefined ? {} : { "content-type": type, "content-length": Buffer.byteLength(body) };
    const lines = Object.entries({ host: new URL(ORIGIN).host, ...headers, ...posted }).map((pair) => pair.join(": "));
    const input = [`${body === undefined ? "GET" : "POST"} ${target} HTTP/1.0`, ...lines, "", body ?? ""].join("\r\n");
    const stock = fossil(["http", copy, "--nojail", "--ipaddr", "192.0.2.1"], { input });
    return [ours.json(), JSON.parse(stock.slice(stock.indexOf("\r\n\r\n")))];
  }
  return { site, ask, authToken, first, second };
}

const payload = (value) => JSON.stringify({ payload: value });

describeWith(["fossil"], "Fossil's JSON API", () => {
  it("reads and refuses as stock Fossil does", async () => {
    const { ask, first, second } = await bothServers();
    for (const [target, body, options] of [
      ["/json/wiki/list"],
      ["/json/wiki/list?verbose=1&glob=N*"],
      ["/json/wiki/list?like=%25A%25&invert=1"],
      ["/json/wiki/get/Notes"],
      ["/json/wiki/get?name=Notes&format=none"],
      ["/json/wiki/get", payload({ uuid: first.hash })],
      ["/json/wiki/get/Missing"],
      ["/json/wiki/get"],
      [`/json/wiki/diff/${first.hash}/${second.hash}`],
      ["/json/wiki/other"],
      ["/json/wiki/create", payload({ name: "Notes", content: "x" })],
      ["/json/wiki/create", payload({ name: "New", content: "x" }), { isSignedIn: false }],
      ["/json/wiki/save", payload({ name: "Missing", content: "x" })],
      ["/json/wiki/save", payload({ name: "Notes" })],
      ["/json/login", payload({ name: "bob", password: PASSWORD })],
      ["/json/login", payload({ name: "bob", password: "wrong" })],
      ["/json/login", payload({ name: "bob" })],
      ["/json/logout"],
    ]) {
      const replies = await ask(target, body, options);
      const [ours, stock] = replies.map(({ command, resultCode, payload }) => ({ command, resultCode, payload }));
      expect(ours, `${target} ${body}`).toEqual(stock);
    }
  });

  it("writes as stock Fossil does", async () => {
    const { ask } = await bothServers();
    for (const [target, fields] of [
      ["/json/wiki/create", { name: "New", content: "é" }],
      ["/json/wiki/save", { name: "Notes", content: "new text" }],
      ["/json/wiki/save", { name: "Newer", content: "x", createIfNotExists: true }],
    ]) {
      const [ours, stock] = await ask(target, payload(fields));
      expect(ours.payload).toEqual({ ...stock.payload, uuid: expect.any(String), timestamp: expect.any(Number) });
    }
  });

  it("answers /wikiajax as stock Fossil does", async () => {
    const { ask } = await bothServers();
    const form = { type: "application/x-www-form-urlencoded" };
    for (const name of ["Notes", "Gone", "branch/trunk"]) {
      const [ours, stock] = await ask("/wikiajax/fetch", `page=${name}`, form);
      expect(ours).toEqual({ ...stock, attachments: undefined });
    }
    const [ours, stock] = await ask("/wikiajax/save", "page=Notes&content=new&mimetype=text/plain", form);
    expect(ours).toEqual({ ...stock, attachments: undefined, version: expect.any(String) });
  });

  it("takes the token in the body, and merges a save that names its base", async () => {
    const { site, authToken, first } = await bothServers();
    const fields = { name: "Notes", content: "ONE\ntwo\n", base: first.hash };
    await site.postJson("/json/wiki/save", { authToken, payload: fields });
    expect((await site.get("/json/wiki/get/Notes")).json().payload.content).toBe("ONE\nTWO é\n");
  });

  it("does not let a link on another site log a visitor out", async () => {
    const { site, authToken } = await bothServers();
    await site.get(`/json/logout?authToken=${authToken}`, { headers: { "sec-fetch-site": "cross-site" } });
    expect((await site.get(`/json/whoami?authToken=${authToken}`)).json().payload.name).toBe("bob");
  });
});
