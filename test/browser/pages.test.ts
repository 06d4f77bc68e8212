import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { fallbackRoutes } from "../../src/pages/fallback/routes.ts";
import { findRoute, routes } from "../../src/pages/routes.ts";
import { expectAccessible, useBrowser } from "../support/browser.ts";
import { EXAMPLE_MODULES } from "../support/modules.ts";
import { describeWith } from "../support/programs.ts";
import { startServer, writeControlFile } from "../support/server.ts";
import { showcase } from "../support/showcase.ts";
import { basicAuthorization, makeRequest } from "../support/site.ts";

/** What the setup user sees. A word in capitals stands for one of the showcase's hashes. */
const FAMILIES = {
  "wiki pages": `/ /wiki?name=Care/Pruning /wiki?name=Rota /wiki?name=Varieties /wiki?name=fork/alice/Care
    /wiki?name=Gone /wcontent?all /wlinks?name=Rota /wwanted /worphans /wreview`,
  "wiki history": `/whistory?name=Rota /wblame?name=Care/Pruning /winfo/VERSION /wdiff?id=VERSION&diff=2
    /wikirevert?name=Care/Pruning&id=FIRST`,
  "wiki forms": `/wikinew /wikisandbox /wikiedit?name=Care/Pruning /wikiappend?name=Care /wikiresolve?name=Rota
    /wikirename?name=Rota /wikidelete?name=Rota`,
  "attachments and technotes": `/attachlist /attachadd?page=Care/Pruning /ainfo/ATTACHMENT /technote/TECHNOTE
    /technoteedit`,
  documents:
    "/doc/trunk/docs/pruning.md /doc/trunk/src/ /uvlist /md_rules /wiki_rules /fileedit /fileedit?filename=docs/pruning.md",
  "the timeline": "/timeline?n=all&v /brlist /taglist /leaves",
  "check-ins": "/info/AFTER /ci/BEFORE?diff=2 /ci_edit?r=AFTER /vdiff?from=BEFORE&to=AFTER /fdiff?v1=OLD&v2=NEW",
  files: `/dir?ci=trunk /tree?ci=trunk /file?name=src/harvest.c&ci=trunk&ln=4-6 /artifact/NEW /finfo?name=docs/manual.md
    /annotate?filename=src/harvest.c&checkin=trunk`,
  tickets: "/ticket /tktview/TICKET /tkthistory/TICKET /tkttimeline/TICKET /tinfo/CHANGE /tktnew /tktedit/TICKET",
  "the forum and moderation": "/forum /forumpost/THREAD?t=h /forumnew /forumedit?fpid=THREAD&reply /modreq",
  search: "/search?s=trees /wikisrch?s=nothing /docsrch /tktsrch?s=scab",
  "admin pages": `/setup /setup_ulist /setup_uedit?id=1 /setup_config /setup_access /setup_modreq /setup_wiki /srchsetup
    /setup_logo /intermap /setup_skin /setup_skinedit /setup_skinpreview`,
  "the account, the site map and a module": "/my /sitemap /skins /tasks",
};

const FOR_STRANGERS = "/login /../ /../?s=trees";

/** Routes that send data, redirect, or show another program's page. Those for programs are told by their `fail`. */
const NOT_PAGES = `/style.css /script.js /builtin /logo /background /favicon.ico /draft1 /attachdownload /attachview /raw /vpatch /zip
  /tarball /uv /juvlist /timeline.rss /ext /module`;

const GONE = "/wiki?name=Gone";
const wordsOf = (text) => text.split(/\s+/);

it("looks at every page in the route table", async () => {
  const handlerOf = (route) => route.get();
  const listed = [...Object.values(FAMILIES), FOR_STRANGERS, NOT_PAGES].flatMap(wordsOf);
  const known = listed.flatMap((target) => findRoute(makeRequest(target))?.route ?? []);
  const seen = new Set(await Promise.all(known.map(handlerOf)));
  const pages = routes.filter((route) => route.get && !route.fail && !fallbackRoutes.includes(route));
  const handlers = await Promise.all(pages.map(handlerOf));
  expect(pages.filter((_, index) => !seen.has(handlers[index])).map(({ path }) => path)).toEqual([]);
});

describeWith(["chromium"], "every kind of page, on a desktop in light and on a phone in dark", () => {
  const browser = useBrowser();
  let hashes: Record<string, string>;
  let server: Awaited<ReturnType<typeof startServer>>;

  beforeAll(async () => {
    const { repo, ...found } = await showcase();
    hashes = found;
    const folder = dirname(repo.path);
    const lines = [`directory: ${folder}`, "repolist", `modules: ${EXAMPLE_MODULES}`];
    server = await startServer([writeControlFile(join(folder, "site.cgi"), ...lines), "--workers", "1"]);
  });
  afterAll(() => server?.stop());

  const openAs = (login) =>
    browser.open("about:blank", { extraHTTPHeaders: login ? { authorization: basicAuthorization(login) } : {} });

  async function inspect(page, target, status = 200) {
    const address = target.replace(/\b[A-Z]{3,}\b/g, (word) => hashes[word.toLowerCase()]);
    const reply = await page.goto(`${server.url}/site${address}`);
    expect(reply.status(), target).toBe(status);
    await expectAccessible(page);
  }

  it.each(Object.keys(FAMILIES))("is accessible and fits: %s", { timeout: 180_000 }, async (family) => {
    const page = await openAs("alice");
    for (const target of wordsOf(FAMILIES[family])) {
      await inspect(page, target, target === GONE ? 404 : 200);
    }
  });

  it("is accessible and fits: logging in, and the list of repositories", async () => {
    const page = await openAs(undefined);
    for (const target of wordsOf(FOR_STRANGERS)) {
      await inspect(page, target);
    }
  });

  it("is accessible and fits: refusals", async () => {
    const page = await openAs("bob");
    await inspect(page, "/nowhere", 404);
    await inspect(page, "/setup", 403);
    await inspect(page, "/version", 404);
    await page.goto(`${server.url}/site/wikiedit?name=Care`);
    await page.context().setExtraHTTPHeaders({});
    await page.getByRole("button", { name: "Save", exact: true }).click();
    await page.getByLabel("Password").waitFor();
    await expectAccessible(page);
  });

  it("is accessible and fits: what opens over a page", async () => {
    const page = await openAs("bob");
    await page.goto(`${server.url}/site/doc/trunk/docs/pruning.md`);
    await page.click(".doc-version summary");
    await expectAccessible(page);
    await page.goto(`${server.url}/site/search`);
    await page.locator(".searchForm [type=search]").pressSequentially("tree");
    await page.waitForSelector(".suggestions a");
    await expectAccessible(page);
    await page.goto(`${server.url}/site/wikisandbox`);
    await page.fill("[name=content]", "[[Ca");
    await page.waitForSelector(".editor-choices li");
    await expectAccessible(page);
  });
});
