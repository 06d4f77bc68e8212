// The macros that every site has, written on the same API as any module's.
import type { Content, MacroCall, Module, PageSummary } from "./api.d.ts";

const DEFAULT_RECENT = 10;
const MAX_RECENT = 100;

export const builtin: Module = ({ html, macro }) => {
  const link = ({ site }: MacroCall, name: string, label = name): Content =>
    html`<a href="${site.url("/wiki", { name })}">${label}</a>`;
  const list = (items: readonly Content[], ifEmpty: string): Content =>
    items.length === 0
      ? html`<p class="muted">${ifEmpty}</p>`
      : html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;

  macro("toc", (call) => {
    const headings = call.headings();
    // Each entry takes the deeper headings that follow it as its own list.
    const entries = (from: number, above: number): { items: Content[]; next: number } => {
      const items: Content[] = [];
      let next = from;
      for (let heading = headings[next]; heading !== undefined && heading.level > above; heading = headings[next]) {
        const below = entries(next + 1, heading.level);
        items.push(
          html`<a href="${heading.href}">${heading.text}</a>${below.items.length > 0 && list(below.items, "")}`,
        );
        next = below.next;
      }
      return { items, next };
    };
    return list(entries(0, 0).items, "This page has no headings.");
  });

  macro("include", (call) => {
    const page = call.site.wiki.read(call.argument);
    return page === undefined
      ? html`<p class="muted">There is no page ${link(call, call.argument)} to include.</p>`
      : call.include(page);
  });

  macro("children", (call) => {
    const parent = call.argument || call.page;
    const prefix = parent === undefined ? "" : `${parent}/`;
    const children = call.site.wiki.list(prefix).map(({ name }) => link(call, name, name.slice(prefix.length)));
    return list(children, "There are no pages below this one.");
  });

  macro("recent", (call) => {
    const wanted = /^\d+$/.test(call.argument) ? Math.min(Number(call.argument), MAX_RECENT) : DEFAULT_RECENT;
    const newest = call.site.wiki.list().sort((a, b) => b.date.getTime() - a.date.getTime());
    const item = ({ name, user, date }: PageSummary): Content =>
      html`${link(call, name)} <span class="muted">${user}, ${date.toISOString().slice(0, "YYYY-MM-DD".length)}</span>`;
    return list(newest.slice(0, wanted).map(item), "There are no pages yet.");
  });

  macro("backlinks", (call) => {
    const target = call.argument || call.page;
    const sources = target === undefined ? [] : call.site.wiki.backlinks(target);
    return list(
      sources.map((name) => link(call, name)),
      "No page links here.",
    );
  });
};
