import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { html } from "../../src/format/html.ts";
import { BUILT_IN_SKINS } from "../../src/skin/names.ts";
import { scratchFolder } from "../support/scratch.ts";
import { addUser, newRepository } from "../support/site.ts";
import { dressed, storeSettings } from "../support/skin.ts";

const repoWith = (settings) => storeSettings(newRepository(), settings);
const skinOf = ({ body }) => /for=(\w+)/.exec(body)[1];
const menuOf = ({ body }) => [...body.matchAll(/<li><a [^>]*>(.*?)<\/a>/g)].map(([, label]) => label);
const cookie = (value) => ({ cookie: `fossil_display_settings=${encodeURIComponent(value)}` });
const HOSTILE = `<b x="1">&'`;
const ESCAPED = "&lt;b x=&quot;1&quot;&gt;&amp;&#39;";

/** What a stored header prints. */
function printed(header, request, settings) {
  const repo = repoWith({ header: `<!--(-->${header}<!--)-->`, ...settings });
  return /<!--\(-->(.*?)(?:<!--\)-->|<div class="content">)/s.exec(dressed(repo, request).body)[1];
}

describe.each([...BUILT_IN_SKINS.keys()])("the skin %s", (skin) => {
  it("shows the title, breadcrumbs, actions and message, with users' text as text", () => {
    const repo = repoWith({ "project-name": HOSTILE, "project-description": HOSTILE });
    addUser(repo, HOSTILE, "u");
    const links = [{ label: HOSTILE, href: "/code/x", isCurrent: true }];
    const page = { title: HOSTILE, actions: links, breadcrumbs: links };
    const request = { page, as: HOSTILE, options: { skin }, message: html`<p>Saved</p>`, target: `/x?${HOSTILE}` };
    const { body } = dressed(repo, request);
    expect(body).toContain(`<title>${ESCAPED}: ${ESCAPED}</title>`);
    expect(body).toMatch(/aria-current="page".*<p>Saved<\/p><p>The body<\/p>/s);
    expect(body.match(/class="breadcrumbs"/g)).toHaveLength(1);
    expect(body).not.toMatch(/<b x|&amp;lt;|thmainError|no such/);
  });

  it("gives the same reply twice, with no nonce and no inline script", () => {
    const repo = newRepository();
    const reply = dressed(repo, { options: { skin } });
    expect(dressed(repo, { options: { skin } })).toEqual(reply);
    expect(JSON.stringify(reply)).not.toMatch(/nonce|<script>/);
    expect(reply.headers["content-security-policy"]).toContain("script-src 'self';");
    expect(reply.headers["x-frame-options"]).toBe("SAMEORIGIN");
  });

  it("offers no menu, login or search without a repository", () => {
    const { body } = dressed(undefined, { options: { skin } });
    expect(body).toContain("The body");
    expect(body).not.toMatch(/\/login|\/search|\/timeline|\/sitemap|thmainError|no such/);
  });
});

describe("the choice of skin", () => {
  it("goes by control file, visitor, default-skin, stored rows and then the default", () => {
    const repo = newRepository();
    expect(skinOf(dressed(repo))).toBe("default");
    repo.config.set("css", "p {}");
    expect(skinOf(dressed(repo))).toBe("custom");
    repo.config.set("default-skin", "chalk");
    expect(skinOf(dressed(repo))).toBe("chalk");
    expect(skinOf(dressed(repo, { headers: cookie("skin=custom") }))).toBe("custom");
    const asking = { target: "/x?skin=basalt", headers: cookie("skin=custom") };
    expect(skinOf(dressed(repo, asking))).toBe("basalt");
    expect(skinOf(dressed(repo, { ...asking, options: { skin: "classic" } }))).toBe("classic");
    expect(skinOf(dressed(repo, { ...asking, options: { skin: "nonesuch" } }))).toBe("basalt");
  });

  it("takes Fossil's names for the nearest of ours", () => {
    const skins = ["darkmode", "khaki", "plain_gray"].map((skin) => skinOf(dressed(undefined, { options: { skin } })));
    expect(skins).toEqual(["basalt", "chalk", "classic"]);
  });

  it("remembers ?skin= beside Fossil's other preferences, unless it is for once", () => {
    const headers = cookie("ss=v,skin=basalt");
    const cookies = (target) => dressed(undefined, { target, headers }).cookies;
    expect(cookies("/x?skin=chalk")[0]).toMatch(
      /^fossil_display_settings=ss%3Dv%2Cskin%3Dchalk; Path=\/code; Max-Age=3/,
    );
    expect(cookies("/x?skin=")[0]).toMatch(/^fossil_display_settings=ss%3Dv;/);
    expect(cookies("/x?skin=chalk&once")).toBeUndefined();
  });

  it("never lets a visitor name a folder", () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "header.txt"), "secret");
    const reply = dressed(newRepository(), { target: `/x?skin=${folder}`, headers: cookie(`skin=${folder}`) });
    expect([skinOf(reply), reply.cookies]).toEqual(["default", undefined]);
  });

  it("reads a folder part by part, in any encoding, and sees changes at once", () => {
    const options = { skin: scratchFolder() };
    const repo = repoWith({ header: "stored header", footer: "stored footer" });
    writeFileSync(join(options.skin, "header.txt"), Buffer.from("\ufeffCafé $<title>", "utf16le"));
    expect(dressed(repo, { options }).body).toMatch(/>\nCafé Sample<div.*stored footer/s);
    writeFileSync(join(options.skin, "header.txt"), "Changed");
    expect(dressed(repo, { options }).body).toContain("Changed");
  });

  it.each([
    [".mainmenu { color: red }", '<header class="header">'],
    ["div.mainmenu { color: red }", '<div role="navigation" class="mainmenu"'],
    [".masthead { color: red }", '<header class="masthead">'],
  ])("gives the lone style sheet %s the header that it was written for", (css, header) => {
    expect(dressed(repoWith({ css })).body).toContain(header);
  });
});

describe("stored templates", () => {
  it("escape a user's text exactly once, however they print it", () => {
    const header = "$title|$<title>|<th1>html $title|; puts $title|; html [htmlize $title]|[getParameter q]</th1>";
    const request = { page: { title: HOSTILE }, target: `/x?q=${encodeURIComponent(HOSTILE)}` };
    expect(printed(header, request).split("|")).toEqual(Array(6).fill(ESCAPED));
  });

  it("read Fossil's variables", () => {
    const header = "$home $baseurl $current_page $current_feature $login $doc_name $index_page";
    const request = { target: "/wiki?name=M", as: "bob", page: { variables: { doc_name: "a.md" } } };
    expect(printed(header, request)).toBe("/code http://site.test/code wiki?name=M wiki bob a.md /home");
  });

  it("ask about capabilities", () => {
    const tests = ["hascap oj", "hascap ok", "anycap ko", "anoncap m", "capexpr {k @c}", "capexpr !L", "capexpr {L a}"];
    const header = `<th1>${tests.map((test) => `puts [${test}]`).join("\n")}; puts [searchable w][searchable t]</th1>`;
    expect(printed(header, {}, { "search-tkt": "off" })).toBe("101111010");
  });

  it("read public settings and no others", () => {
    const header = "<th1>foreach n {project-name captcha-secret last-sync-pw project-code} {puts [setting $n],}</th1>";
    expect(printed(header, {}, { "captcha-secret": "s", "last-sync-pw": "p" })).toBe("Test Project,,,,");
  });

  it("go on after an unknown variable, and stop at a script's error, with the page still shown", () => {
    const { body } = dressed(repoWith({ header: "$nope a<th1>enable_output 0; error <x></th1>lost", footer: "end" }));
    expect(body).toMatch(/no such variable: nope a<p class="thmainError">ERROR: &lt;x&gt;<\/p><div.*The body.*end/s);
  });

  it("share procedures from th1-setup and the header with the footer, where the title is unset", () => {
    const footer = "<th1>one; two; puts [info exists title]</th1>";
    const repo = repoWith({ "th1-setup": "proc one {} {puts A}", header: "<th1>proc two {} {puts B}</th1>", footer });
    expect(dressed(repo).body).toContain("AB0");
  });

  it("may open and close the document themselves", () => {
    const repo = repoWith({ header: "<html><BODY>", footer: "</BODY></html>" });
    const { body } = dressed(repo, { page: { scripts: ["editor"] } });
    expect(body).toMatch(/^<!DOCTYPE html>\n<html><BODY>.*site\.js.*editor\.js.*<\/BODY><\/html>$/s);
  });

  it("can add to the page's actions", () => {
    const { body } = dressed(repoWith({ header: "<th1>submenu link Help $home/help</th1>" }));
    expect(body).toContain('<a class="label sml-help" href="/code/help">Help</a>');
  });

  it("get a new nonce each time, which the policy allows", () => {
    const repo = repoWith({ header: "<script nonce='$nonce'><th1>styleScript</th1></script>", js: "go('$home')" });
    const [first, second] = [dressed(repo), dressed(repo)];
    const [, nonce] = /nonce='(\w{48})'>go\('\/code'\)/.exec(first.body);
    expect(first.headers["content-security-policy"]).toContain(`'nonce-${nonce}'`);
    expect(second.body).not.toContain(nonce);
  });

  it("make a reply that is not kept when they read the clock", () => {
    const { body, headers } = dressed(repoWith({ footer: "<th1>puts [date]</th1>" }));
    expect(body).toMatch(/\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/);
    expect(headers["cache-control"]).toBe("no-store");
  });
});

describe("the menu", () => {
  it("shows each visitor what they may open, and marks where the page belongs", () => {
    const repo = newRepository();
    expect(menuOf(dressed(repo))).toEqual(["Home", "Timeline", "Files", "Branches", "Tags", "Tickets", "Wiki"]);
    const reply = dressed(repo, { as: "alice", target: "/whistory?name=A" });
    expect(menuOf(reply)).toContain("Admin");
    expect(reply.body.match(/aria-current='true'>\w+/g)).toEqual(["aria-current='true'>Wiki"]);
  });

  it("comes from the control file, else the setting, unless that is no list", () => {
    const repo = repoWith({ mainmenu: "{Our docs} /doc/tip/ * {}\r\nOut https://example.org/ * {}" });
    expect(dressed(repo).body).toContain("href='/code/doc/tip/'>Our docs</a></li><li><a href='https://example.org/'>");
    expect(menuOf(dressed(repo, { options: { mainmenu: "A /a * {}" } }))).toEqual(["A"]);
    expect(menuOf(dressed(repo, { options: { mainmenu: "A {/a" } }))).toContain("Timeline");
  });

  it("takes modules' entries before Admin", () => {
    const extraMenu = [
      { label: "R&D {", path: "/rd" },
      { label: "Staff", path: "/staff", needs: "ia" },
    ];
    const labels = (as) => menuOf(dressed(newRepository(), { as, options: { extraMenu } }));
    expect(labels("alice").slice(-3)).toEqual(["R&amp;D {", "Staff", "Admin"]);
    expect(labels(undefined).at(-1)).toBe("R&amp;D {");
  });
});

describe("the policy and scripts", () => {
  it("take default-csp as one line, with its nonce filled in", () => {
    const { headers } = dressed(repoWith({ "default-csp": "default-src *;\r\n script-src 'nonce-$nonce'\n" }));
    expect(headers["content-security-policy"]).toMatch(/^default-src \*; script-src 'nonce-\w{48}'$/);
  });

  it("follow jsmode", () => {
    const page = { scripts: ["editor", "hbmenu"] };
    const tags = (jsmode) => dressed(undefined, { page, options: { jsmode } }).body.match(/<script[^>]*>/g);
    expect(tags("separate")).toHaveLength(3);
    expect(tags("bundled").at(-1)).toContain("/code/builtin?m=editor.js%2Chbmenu.js");
    expect(tags("inline").filter((tag) => tag.includes("nonce=") && !tag.includes("src="))).toHaveLength(3);
  });
});
