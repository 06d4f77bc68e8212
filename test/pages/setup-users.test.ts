import { describe, expect, it } from "vitest";
import { userIds } from "../../src/repo/user-admin.ts";
import { findUser, listUsers } from "../../src/repo/users.ts";
import { addUser, basicAuthorization, testSite } from "../support/site.ts";

/** alice is the setup user, and dave an administrator. */
function staffedSite() {
  const site = testSite();
  addUser(site.repo, "dave", "a");
  const edit = (login, form, as = "alice") =>
    site.post("/setup_uedit", { id: userIds(site.repo).get(login) ?? "", save: "", ...form }, { as });
  const opens = async (login, password) =>
    (await site.get("/sitemap", { headers: { authorization: basicAuthorization(login, password) } })).status === 200;
  return { ...site, edit, opens };
}

describe("managing users", () => {
  it("adds a user who can then log in, and lists the name as text", async () => {
    const { edit, opens, get, repo } = staffedSite();
    const reply = await edit(
      undefined,
      { login: " <i>Zoë ", pw: "secret", cap: "vu", info: "z@example.org\r\n" },
      "dave",
    );
    expect(reply.headers.location).toBe("/code/setup_ulist");
    expect(findUser(repo, "<i>Zoë")).toMatchObject({ capabilities: "uv", info: "z@example.org" });
    expect(await opens("<i>Zoë", "secret")).toBe(true);
    expect((await get("/setup_ulist", { as: "dave" })).text).toContain(">&lt;i&gt;Zoë</a>");
  });

  it("keeps the password, and letters that it does not know, when other things change", async () => {
    const { edit, opens, repo } = staffedSite();
    addUser(repo, "bob", "uB");
    await edit("bob", { cap: "i", pw: "" });
    expect(findUser(repo, "bob").capabilities).toBe("Bi");
    expect(await opens("bob")).toBe(true);
  });

  it("ends a user's logins when the password is set", async () => {
    const { edit, get, post } = staffedSite();
    const { cookies } = await post("/login", { u: "dave", p: "open sesame" });
    const headers = { cookie: cookies[0].split(";")[0] };
    expect((await get("/setup", { headers })).status).toBe(200);
    await edit("dave", { cap: "a", pw: "another" });
    expect((await get("/setup", { headers })).status).toBe(302);
  });

  it("renames a user only together with a new password, and removes one", async () => {
    const { edit, opens, repo } = staffedSite();
    expect((await edit("bob", { login: "rob", cap: "u" })).status).toBe(400);
    await edit("bob", { login: "rob", cap: "u", pw: "new" });
    expect([await opens("rob", "new"), findUser(repo, "bob")]).toEqual([true, undefined]);
    await edit("rob", { delete: "" });
    expect(findUser(repo, "rob")).toBeUndefined();
  });

  it("hands a refused form back with what was typed, but for the password", async () => {
    const { status, text } = await staffedSite().edit(undefined, { login: "bob", info: "typed", cap: "k", pw: "hush" });
    expect(status).toBe(409);
    expect(text).toMatch(/already a user.*typed<\/textarea>.*value="k" checked/s);
    expect(text).not.toContain("hush");
  });

  it.each([
    ["an administrator granting s", "dave", "dave", { cap: "as" }, 403],
    ["an administrator adding a setup user", "dave", undefined, { login: "eve", cap: "s" }, 403],
    ["an administrator granting s through a role", "dave", "reader", { cap: "s" }, 403],
    ["an administrator changing a setup user's password", "dave", "alice", { cap: "a", pw: "mine" }, 403],
    ["an administrator removing a setup user", "dave", "alice", { delete: "" }, 403],
    ["a user without a", "bob", "bob", { cap: "a" }, 403],
    ["s for every visitor", "alice", "nobody", { cap: "s" }, 400],
    ["removing the last setup user", "alice", "alice", { delete: "" }, 409],
    ["demoting the last setup user", "alice", "alice", { cap: "a" }, 409],
    ["letting the last setup user expire", "alice", "alice", { cap: "s", info: "expires 2001-01-01" }, 409],
    ["removing a role", "alice", "nobody", { delete: "" }, 400],
    ["renaming a role", "alice", "reader", { login: "fan" }, 400],
    ["a login of two lines", "alice", undefined, { login: "a\nb" }, 400],
    ["an unknown letter", "alice", "bob", { cap: "!" }, 400],
    ["an unknown user", "alice", undefined, { id: "999" }, 404],
  ])("refuses %s, and changes nothing", async (_, as, login, form, status) => {
    const { edit, repo } = staffedSite();
    const before = listUsers(repo);
    expect((await edit(login, form, as)).status).toBe(status);
    expect(listUsers(repo)).toEqual(before);
  });

  it("counts s that comes through a role", async () => {
    const { edit, repo } = staffedSite();
    addUser(repo, "developer", "s");
    expect((await edit("dave", { cap: "av" }, "dave")).status).toBe(403);
    expect((await edit("bob", { pw: "mine" }, "dave")).status).toBe(403);
  });

  it("lets a setup user step down once there is another", async () => {
    const { edit, repo } = staffedSite();
    await edit("bob", { cap: "s" });
    await edit("alice", { cap: "u" });
    expect(findUser(repo, "alice").capabilities).toBe("u");
  });
});
