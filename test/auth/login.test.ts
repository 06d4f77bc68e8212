import { describe, expect, it, vi } from "vitest";
import { identify } from "../../src/auth/identify.ts";
import { Visitor } from "../../src/auth/visitor.ts";
import { findUser, saveUser } from "../../src/repo/users.ts";
import { addUser, basicAuthorization, makeRequest, newRepository, PASSWORD, testSite } from "../support/site.ts";

const cookieOf = (reply) => reply.cookies.find((cookie) => cookie.startsWith("fossil-")).split(";")[0];
const whoIs = (repo, fields, options = {}) => identify(repo, makeRequest("/wiki", fields), options).login;
const withCookie = (cookie) => ({ headers: { cookie } });
const change = (repo, login, fields) => saveUser(repo, { ...findUser(repo, login), ...fields });

function later(hours, work) {
  vi.useFakeTimers({ now: Date.now() + hours * 3_600_000, toFake: ["Date"] });
  return Promise.resolve().then(work).finally(vi.useRealTimers);
}

describe("capabilities", () => {
  it.each([
    ["k", "cghjkmnorz"],
    ["v", "ceghijmnorvz"],
    ["5", "2345cghjmnorz"],
    ["a", "234567ACDabcefghijklmnopqrtwz"],
    ["s", "234567ACDabcefghijklmnopqrstwz"],
  ])("of a user with %s are %s", (letters, expanded) => {
    const repo = newRepository();
    addUser(repo, "dan", letters);
    expect(Visitor.of(repo, "dan").letters).toBe(expanded);
  });

  it("grow on public pages only", () => {
    const repo = newRepository();
    change(repo, "nobody", { capabilities: "" });
    repo.config.set("public-pages", "/wiki?name=Public*");
    repo.config.set("default-perms", "j");
    expect(identify(repo, makeRequest("/wiki?name=Public+notes"), {}).letters).toBe("j");
    expect(identify(repo, makeRequest("/wiki?name=Other"), {}).letters).toBe("");
  });
});

describe("logging in", () => {
  it("sets Fossil's cookie for the mount point, and goes where g says", async () => {
    const site = testSite();
    const reply = await site.post("/login", { u: "bob", p: PASSWORD, g: "wiki?name=A+b", remember: "1" });
    const code = site.repo.config.projectCode.slice(0, 16);
    expect(reply.headers.location).toBe("/code/wiki?name=A+b");
    expect(reply.cookies[0]).toMatch(
      new RegExp(`^fossil-${code}=[0-9A-F]{50}%2F${code}%2Fbob; Path=/code; Max-Age=31557600; HttpOnly`),
    );
    expect(whoIs(site.repo, withCookie(cookieOf(reply)))).toBe("bob");
    await later(8767, () => expect(whoIs(site.repo, withCookie(cookieOf(reply)))).toBeUndefined());
  });

  it.each([
    "//other.example",
    "https://other.example/",
    "/\\other.example",
    "\t//other.example",
    "../../x",
    "javascript:1",
    "/.//other.example",
    "a\r\nb: c",
  ])("never leaves the site for g=%j", async (g) => {
    for (const mount of ["/code", ""]) {
      const { headers } = await testSite().post("/login", { u: "bob", p: PASSWORD, g }, { mount });
      expect(new URL(headers.location, "http://site.test").href).toContain(`http://site.test${mount}/`);
      expect(headers.location).toMatch(/^[!-~]+$/);
    }
  });

  it("takes a clear-text password, and an e-mail address as the name", async () => {
    const site = testSite();
    change(site.repo, "bob", { secret: "sesame", info: "Bob <Bob@example.org>" });
    const reply = await site.post("/login", { u: "bob@example.org", p: "sesame" });
    expect(whoIs(site.repo, withCookie(cookieOf(reply)))).toBe("bob");
  });

  it("refuses a wrong password, an expired account, one without capabilities, and a role", async () => {
    const site = testSite();
    change(site.repo, "carol", { info: "expires 2020-01-01" });
    addUser(site.repo, "dan", "");
    addUser(site.repo, "reader", "kptw");
    for (const [u, p] of [
      ["bob", "wrong"],
      ["carol", PASSWORD],
      ["dan", PASSWORD],
      ["reader", PASSWORD],
      ["nosuch", ""],
    ]) {
      const reply = await site.post("/login", { u, p });
      expect([u, reply.status, reply.cookies]).toEqual([u, 401, undefined]);
    }
  });

  it("stops after ten failures from one address, for ten minutes", async () => {
    const site = testSite();
    const attempt = async (p, fields) => (await site.post("/login", { u: "bob", p }, fields)).status;
    for (let count = 0; count < 10; count++) {
      expect(await attempt("wrong")).toBe(401);
    }
    expect(await attempt(PASSWORD)).toBe(429);
    expect((await site.get("/my", { as: "bob" })).status).toBe(429);
    expect(await attempt(PASSWORD, { remoteAddress: "192.0.2.2" })).toBe(302);
    await later(0.2, async () => expect(await attempt(PASSWORD)).toBe(302));
  });

  it("lets a guest in as anonymous for six hours", async () => {
    const site = testSite();
    change(site.repo, "anonymous", { secret: "0123456789ABCDEF" });
    const hidden = (await site.get("/login")).text.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g);
    const form = Object.fromEntries([...hidden].map((match) => match.slice(1)));
    expect((await site.post("/login", { ...form, p: "x" })).status).toBe(401);
    const fields = withCookie(cookieOf(await site.post("/login", form)));
    expect(whoIs(site.repo, fields)).toBe("anonymous");
    await later(6.1, () => expect(whoIs(site.repo, fields)).toBeUndefined());
  });

  it("is good throughout a login group", async () => {
    const [site, peer] = [testSite(), newRepository()];
    site.repo.config.set("login-group-code", "f".repeat(40));
    peer.config.set("login-group-code", "f".repeat(40));
    const fields = withCookie(cookieOf(await site.post("/login", { u: "bob", p: PASSWORD })));
    expect(whoIs(peer, fields)).toBeUndefined();
    peer.config.set(`peer-repo-${site.repo.config.projectCode.slice(0, 16)}`, site.repo.path);
    expect(whoIs(peer, fields)).toBe("bob");
  });
});

describe("a login ends", () => {
  it("on logging out, which a link alone cannot do", async () => {
    const site = testSite();
    const fields = withCookie(cookieOf(await site.post("/login", { u: "bob", p: PASSWORD })));
    await site.get("/logout", fields);
    expect(whoIs(site.repo, fields)).toBe("bob");
    await site.post("/logout", {}, fields);
    expect(whoIs(site.repo, fields)).toBeUndefined();
  });

  it("in other browsers when the password changes", async () => {
    const site = testSite();
    const fields = withCookie(cookieOf(await site.post("/login", { u: "bob", p: PASSWORD })));
    expect((await site.post("/password", { p: "wrong", n1: "new", n2: "new" }, fields)).status).toBe(401);
    expect((await site.post("/password", { p: PASSWORD, n1: "new", n2: "other" }, fields)).status).toBe(400);
    const changed = await site.post("/password", { p: PASSWORD, n1: "new", n2: "new" }, fields);
    expect(whoIs(site.repo, fields)).toBeUndefined();
    expect(whoIs(site.repo, withCookie(cookieOf(changed)))).toBe("bob");
    expect((await site.post("/login", { u: "bob", p: "new" })).status).toBe(302);
  });
});

describe("other ways in", () => {
  it("REMOTE_USER counts only under remote_user_ok", () => {
    const repo = newRepository();
    expect(whoIs(repo, { remoteUser: "bob" })).toBeUndefined();
    repo.config.set("remote_user_ok", "1");
    expect(whoIs(repo, { remoteUser: "bob" })).toBe("bob");
    expect(whoIs(repo, { remoteUser: "nosuch" })).toBeUndefined();
  });

  it("Basic counts under http_authentication_ok, and always for programs", async () => {
    const site = testSite();
    const wrong = await site.get("/my", { headers: { authorization: basicAuthorization("bob", "wrong") } });
    expect([wrong.status, wrong.headers["www-authenticate"]]).toEqual([401, expect.stringMatching(/^Basic /)]);
    site.repo.config.delete("http_authentication_ok");
    const fields = { headers: { authorization: basicAuthorization("bob") } };
    expect(whoIs(site.repo, fields)).toBeUndefined();
    expect(identify(site.repo, makeRequest("/wiki/pages.json", fields), {}, true).login).toBe("bob");
  });

  it("localauth is for direct loopback requests only, and the repository may forbid it", () => {
    const repo = newRepository();
    const local = { remoteAddress: "127.0.0.1", host: "localhost:8080" };
    const options = { localauth: "setting" };
    expect(whoIs(repo, local, options)).toBe("alice");
    expect(whoIs(repo, local)).toBeUndefined();
    for (const difference of [
      { isProxied: true },
      { scheme: "https" },
      { remoteAddress: "192.0.2.1" },
      { host: "site.test" },
    ]) {
      expect(whoIs(repo, { ...local, ...difference }, options)).toBeUndefined();
    }
    repo.config.set("localauth", "1");
    expect(whoIs(repo, local, options)).toBeUndefined();
    expect(whoIs(repo, local, { localauth: "always" })).toBe("alice");
  });
});
