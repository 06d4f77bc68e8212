// Lists that are paged as Fossil pages its forum: `n` items, after skipping `x`.
import { type Content, type Html, html } from "../format/html.ts";
import type { Params } from "../web/params.ts";
import type { Query, Urls } from "../web/urls.ts";

export interface Paging {
  readonly size: number;
  readonly offset: number;
}

export function readPaging({ params }: { readonly params: Params }, usualSize: number): Paging {
  return { size: params.integer("n", 1) ?? usualSize, offset: params.integer("x") ?? 0 };
}

/** Nothing if the list fits on one page. */
export function pageLinks(
  { params, urls }: { readonly params: Params; readonly urls: Urls },
  path: string,
  query: Query,
  { size, offset }: Paging,
  hasMore: boolean,
  summary?: Content,
): Html | undefined {
  if (offset === 0 && !hasMore) {
    return undefined;
  }
  const at = (x: number): string => urls.to(path, { ...query, n: params.optional("n"), x: x > 0 && x });
  return html`<nav class="pager" aria-label="Pages">
    <span>${offset > 0 && html`<a class="button" rel="prev" href="${at(offset - size)}">Previous</a>`}</span>
    <span class="muted">${summary}</span>
    <span>${hasMore && html`<a class="button" rel="next" href="${at(offset + size)}">Next</a>`}</span>
  </nav>`;
}
