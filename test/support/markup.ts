import { FOSSIL_WIKI, MARKDOWN } from "../../src/format/markup-type.ts";
import { bindLinks } from "../../src/markup/links.ts";
import { makeDraft } from "../../src/markup/pipeline.ts";
import { Urls } from "../../src/web/urls.ts";

/** A site at /code with the page `M`, an artifact, a closed ticket and the interwiki `wp`. */
export const LINKS = {
  urls: new Urls("http://site.test", "/code"),
  self: "/code/here",
  hasPage: (name) => ["M", "Trip notes", "C#"].includes(name),
  findHash: (prefix) => ({ "152dcfc8": "artifact", c105ed00: "closed ticket" })[prefix],
  interwiki: (code) => ({ wp: '{"base":"https://w.example","hash":"/info/","wiki":"/wiki/"}', bad: "{" })[code],
};

/** Options are those of a draft, and `links` to replace parts of LINKS. */
export function markup(text, language, { links, ...options } = {}) {
  return bindLinks(makeDraft(text, { language, ...options }).content, { ...LINKS, ...links });
}

export const markdown = (text, options) => markup(text, MARKDOWN, options).trim();
export const fossilWiki = (text, options) => markup(text, FOSSIL_WIKI, options).replace(/\n(?=<)/g, "");
