import { type Html, html } from "../../format/html.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import type { Urls } from "../../web/urls.ts";
import { timeTag } from "../parts.ts";
import { nameParts } from "./frame.ts";

interface Branch {
  page?: Version;
  readonly children: Map<string, Branch>;
}

/** Pages as a tree, by the slashes in their names. With `under`, that start of every name is left out. */
export function pageTree(urls: Urls, pages: readonly Version[], under?: string): Html {
  const root: Branch = { children: new Map() };
  const prefix = under === undefined ? "" : `${under}/`;
  for (const page of pages) {
    let branch = root;
    for (const part of nameParts(page.name.slice(prefix.length) || page.name)) {
      const child = branch.children.get(part) ?? { children: new Map() };
      branch.children.set(part, child);
      branch = child;
    }
    branch.page = page;
  }
  return html`<ul class="wiki-tree">${items(urls, root, prefix)}</ul>`;
}

function items(urls: Urls, { children }: Branch, prefix: string): Html[] {
  const sorted = [...children].map(([label, branch]) => ({ label, branch, key: sortKey(label) }));
  sorted.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  return sorted.map(({ label, branch }) => {
    const name = prefix + label;
    const row = branch.page
      ? pageRow(urls, label, branch.page)
      : html`<a class="wiki-folder" href="${urls.to("/wcontent", { under: name })}">${label}/</a>`;
    const below = branch.children.size > 0 && html`<ul>${items(urls, branch, `${name}/`)}</ul>`;
    return html`<li><div data-item>${row}</div>${below}</li>`;
  });
}

function pageRow(urls: Urls, label: string, { name, user, date, isDeleted, movedTo }: Version): Html {
  const state = isDeleted ? "deleted" : movedTo && `renamed to ${movedTo}`;
  return html`<a href="${urls.wiki(name)}">${label}</a>${state && html` <span class="badge">${state}</span>`}
    <span class="muted">${user}, ${timeTag(date)}</span>`;
}

/** Ignores case and accents, and puts 2 before 10. A collator would too, but is slow to start. */
function sortKey(label: string): string {
  return label
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/\d+/g, (digits) => digits.padStart(12, "0"));
}
