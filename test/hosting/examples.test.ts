import { chmodSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { startApache } from "../support/apache.ts";
import { addArtifact, checkIn } from "../support/history.ts";
import { makeProject } from "../support/host.ts";
import { startNginx } from "../support/nginx.ts";
import { describeWith } from "../support/programs.ts";
import { basicAuthorization, PASSWORD } from "../support/site.ts";
import { newStage, startDaemon } from "../support/stage.ts";

const stage = newStage();
const hashes = {};

const get = (url, options) => fetch(url, { redirect: "manual", ...options });
const textOf = async (url, options) => (await fetch(url, options)).text();

beforeAll(() => {
  hashes.project = makeProject(stage.path("srv/fossil/project.fossil"), "Project");
  hashes.notes = makeProject(stage.path("srv/fossil/team/notes.fossil"), "Notes");
  makeProject(stage.path("srv/fossil/my café.fossil"), "Café");
  const repo = Repository.open(stage.path("srv/fossil/project.fossil"));
  checkIn(repo, {
    files: { "a b.md": "# Spaced\n\nSee [the wiki](/wiki?name=Project).\n", "c++.md": "# Plus\n\nTwo pluses.\n" },
  });
  addArtifact(repo, {
    kind: "wiki",
    name: "Ops/Backup",
    parents: [],
    user: "alice",
    date: Date.now(),
    text: "Nightly.",
  });
  repo.close();
  stage.write("srv/fossil/robots.txt", "User-agent: *\n");
  for (const name of ["project.cgi", "directory.cgi", "second-skin.cgi", "redirect.cgi"]) {
    stage.install(name);
  }
});

/** What every way of hosting the project must do. `site` gives its URL. */
function servesTheProject(site) {
  it("serves the wiki, documents and the style sheet", async () => {
    const home = await textOf(site());
    expect(home).toContain("Welcome to Project.");
    const sheet = /rel="stylesheet" href="([^"]+)"/.exec(home)[1].replaceAll("&amp;", "&");
    expect((await get(new URL(sheet, site()))).headers.get("content-type")).toContain("text/css");
    expect(await textOf(`${site()}/doc/trunk/a%20b.md`)).toContain(
      `href="${new URL(site()).pathname}/wiki?name=Project"`,
    );
    expect(await textOf(`${site()}/doc/trunk/c++.md`)).toContain("Two pluses.");
    expect((await get(`${site()}/doc/trunk/none.md`)).status).toBe(404);
  });

  it("logs a user in, and opens every view of a page with a slash in its name", async () => {
    const body = new URLSearchParams({ u: "bob", p: PASSWORD });
    const login = await get(`${site()}/login`, { method: "POST", body, headers: { origin: new URL(site()).origin } });
    const [cookie, path] = login.headers.get("set-cookie").split("; ");
    expect(path).toBe(`Path=${new URL(site()).pathname}`);
    const page = await textOf(`${site()}/wiki/Ops/Backup`, { headers: { cookie } });
    expect(page).toContain("Nightly.");
    for (const view of ["wikiedit", "whistory"]) {
      const href = new RegExp(`href="([^"]*/${view}\\?[^"]*)"`).exec(page)[1];
      expect((await get(new URL(href, site()), { headers: { cookie } })).status).toBe(200);
    }
  });

  it("passes HTTP Basic credentials on", async () => {
    expect(await textOf(`${site()}/my`, { headers: { authorization: basicAuthorization("carol") } })).toContain(
      "<strong>carol</strong>",
    );
  });
}

describeWith(["apache2"], "Apache with a cgi-bin folder", () => {
  let bin: string;
  beforeAll(async () => {
    bin = `${(await startApache(stage, stage.example("apache-cgi-bin.conf"))).url}/cgi-bin`;
  });

  servesTheProject(() => `${bin}/project.cgi`);

  it("shows one repository in two skins", async () => {
    const sheetOf = async (script) => textOf(`${bin}/${script}/style.css`);
    expect(await textOf(`${bin}/second-skin.cgi/home`)).toContain("Welcome to Project.");
    expect(await sheetOf("second-skin.cgi")).not.toBe(await sheetOf("project.cgi"));
  });

  it("redirects", async () => {
    const locationOf = async (path) => (await get(`${bin}/redirect.cgi${path}`)).headers.get("location");
    expect(await locationOf(`/${hashes.notes}`)).toBe(`https://example.org/notes/info/${hashes.notes}`);
    expect(await locationOf("/timeline?n=5")).toBe("https://example.org/project/timeline?n=5");
  });

  it("takes no option from a query that Apache turns into arguments", async () => {
    expect(await textOf(`${bin}/project.cgi/home?--help`)).toContain("Welcome to Project.");
  });

  it("serves a read-only repository in a read-only folder", async () => {
    makeProject(stage.path("srv/locked/a.fossil"), "Locked");
    stage.script("locked.cgi", "repository: /srv/locked/a.fossil");
    chmodSync(stage.path("srv/locked/a.fossil"), 0o444);
    chmodSync(stage.path("srv/locked"), 0o555);
    const page = await textOf(`${bin}/locked.cgi/home`);
    const save = await get(`${bin}/locked.cgi/wikiedit`, {
      method: "POST",
      body: new URLSearchParams({ name: "New", content: "Hard-won words" }),
      headers: { origin: new URL(bin).origin, authorization: basicAuthorization("bob") },
    });
    chmodSync(stage.path("srv/locked"), 0o755);
    expect(page).toContain("Welcome to Locked.");
    expect(save.status).toBe(503);
    expect(await save.text()).toMatch(/read-only.*Hard-won words/s);
  });
});

describeWith(["apache2"], "Apache with a directory at the site root", () => {
  let root: string;
  beforeAll(async () => {
    root = (await startApache(stage, stage.example("apache-site-root.conf"))).url;
  });

  servesTheProject(() => `${root}/project`);

  it("lists the repositories, and every link opens", async () => {
    const list = await textOf(root);
    expect(list).toContain("Team projects");
    const links = [...list.matchAll(/<td><a href="([^"]+)"/g)].map((match) => match[1]);
    expect(links).toEqual(["/my%20caf%C3%A9/home", "/project/home", "/team/notes/home"]);
    for (const link of links) {
      expect(await textOf(root + link)).toContain("Welcome to");
    }
  });

  it("sends plain files, but no repository", async () => {
    expect(await textOf(`${root}/robots.txt`)).toBe("User-agent: *\n");
    expect((await get(`${root}/project.fossil`)).status).toBe(404);
  });
});

describeWith(["nginx", "fcgiwrap"], "nginx with fcgiwrap", () => {
  let root: string;
  beforeAll(async () => {
    root = (await startNginx(stage, stage.example("nginx-fcgiwrap.conf"))).url;
    const socket = stage.path("run/fcgiwrap.socket");
    await startDaemon("fcgiwrap", ["-s", `unix:${socket}`], socket);
  });

  servesTheProject(() => `${root}/code`);
});
