// One search over every repository of a directory.
import { identify } from "../auth/identify.ts";
import type { Visitor } from "../auth/visitor.ts";
import { describeError, TooMany, Unauthenticated } from "../format/errors.ts";
import { type Html, html } from "../format/html.ts";
import { count, notice } from "../pages/parts.ts";
import { hitList } from "../pages/search/hits.ts";
import type { Repository } from "../repo/repository.ts";
import { parseQuery, type Term } from "../search/query.ts";
import { type Hit, search } from "../search/search.ts";
import type { Request } from "../web/request.ts";
import { Urls } from "../web/urls.ts";
import type { Listed } from "./listing.ts";
import { logError } from "./log.ts";
import { borrowRepository, type Lease } from "./repository-pool.ts";
import type { HostSettings } from "./settings.ts";
import { descend } from "./tree.ts";

const HITS_PER_REPOSITORY = 5;
/** After this, no further repository is begun. Indexes last, so the next search gets further. */
const TIME_ALLOWED_MS = 10_000;

interface Found {
  readonly entry: Listed;
  readonly urls: Urls;
  readonly hits: readonly Hit[];
  readonly total: number;
}

/** The best matches of each repository, those with the most first. Ranks of different indexes cannot be compared. */
export function searchAll(settings: HostSettings, listed: readonly Listed[], request: Request, text: string): Html {
  const terms = parseQuery(text);
  const deadline = Date.now() + TIME_ALLOWED_MS;
  const found: Found[] = [];
  let missed = 0;
  for (const entry of listed.filter(({ overview, shadowedBy }) => overview !== undefined && shadowedBy === undefined)) {
    const own = descend(request, `/${entry.name}`, "/search");
    const hits = Date.now() < deadline ? searchOne(settings, entry, own, terms) : undefined;
    missed += hits === undefined ? 1 : 0;
    if (hits?.[0] !== undefined) {
      found.push({ entry, urls: Urls.of(own), hits, total: hits[0].total });
    }
  }
  const section = ({ entry, urls, hits, total }: Found): Html =>
    html`<h2 class="section">${entry.overview?.projectName || entry.name}
      <small><a href="${urls.to("/search", { s: text })}">${count(total, "result")} in ${entry.name}</a></small></h2>
      ${hitList(urls, hits, terms)}`;
  return html`${missed > 0 && notice("warning", `${count(missed, "repository", "repositories")} could not be searched just now.`)}
    ${found.length === 0 && html`<p class="empty">Nothing matches “${text}”.</p>`}
    ${found.sort((a, b) => b.total - a.total).map(section)}`;
}

/** Undefined if it fails, which must not spoil the search of the others. */
function searchOne(
  settings: HostSettings,
  { name, path }: Listed,
  request: Request,
  terms: readonly Term[],
): Hit[] | undefined {
  let lease: Lease | undefined;
  try {
    lease = borrowRepository(path, settings.cache);
    const visitor = visitorIn(lease.repo, request, settings);
    return search(lease.repo, visitor, { terms, limit: HITS_PER_REPOSITORY, withSnippets: true });
  } catch (error) {
    logError(settings, request, `cannot search ${name}: ${describeError(error)}`);
    return undefined;
  } finally {
    lease?.release();
  }
}

/** A password for one repository is wrong for most of the others, where the visitor is then nobody. */
function visitorIn(repo: Repository, request: Request, { site }: HostSettings): Visitor {
  try {
    return identify(repo, request, site);
  } catch (error) {
    if (error instanceof Unauthenticated || error instanceof TooMany) {
      return identify(repo, { ...request, headers: { ...request.headers, authorization: "" } }, site);
    }
    throw error;
  }
}
