// Lists that are about the public wiki as a whole. All are in the order of page names.
import type { Wiki } from "../repo/wiki-versions.ts";
import { isSandbox, isWellFormed } from "./names.ts";
import { queryIndex } from "./page-index.ts";

export interface WantedPage {
  readonly name: string;
  readonly wantedBy: readonly string[];
}

export interface PageToLookAt {
  readonly name: string;
  readonly clashes: number;
  readonly hiddenHeads: number;
}

/** The other pages that link to a name, or to a pointer that leads to it. */
export function linksTo({ repo }: Wiki, name: string): string[] {
  const query = `
    WITH alias(key) AS (SELECT ? UNION SELECT wiki_page.key FROM alias JOIN wiki_page ON movedTo = alias.key)
    SELECT DISTINCT source FROM alias JOIN wiki_link ON target = alias.key WHERE source <> ? ORDER BY source`;
  return queryIndex(repo, (sql) => sql.column<string>(query, name.normalize(), name));
}

/** The pages that are linked to and do not exist. */
export function wantedPages({ repo }: Wiki): WantedPage[] {
  const query = `
    SELECT target AS name, json_group_array(source ORDER BY source) AS sources FROM wiki_link
     WHERE isCertain AND NOT EXISTS (SELECT 1 FROM wiki_page WHERE key = target) GROUP BY target ORDER BY target`;
  return queryIndex(repo, (sql) => sql.all<{ name: string; sources: string }>(query))
    .filter(({ name }) => isWellFormed(name) && !isSandbox(name))
    .map(({ name, sources }) => ({ name, wantedBy: JSON.parse(sources) }));
}

/** The pages that no other page links to. The home page needs no link. */
export function orphanPages({ repo }: Wiki): string[] {
  const query = `
    WITH linked(key) AS (
      SELECT target FROM wiki_link JOIN wiki_page ON name = source WHERE key <> target
      UNION SELECT movedTo FROM linked JOIN wiki_page USING (key) WHERE movedTo NOT NULL)
    SELECT name FROM wiki_page WHERE key NOT NULL AND movedTo IS NULL AND key NOT IN linked AND name <> ? ORDER BY name`;
  return queryIndex(repo, (sql) => sql.column<string>(query, repo.config.projectName));
}

export function pagesNeedingALook({ repo }: Wiki): PageToLookAt[] {
  const query = "SELECT name, clashes, hiddenHeads FROM wiki_page WHERE clashes > 0 OR hiddenHeads > 0 ORDER BY name";
  return queryIndex(repo, (sql) => sql.all<PageToLookAt>(query));
}
