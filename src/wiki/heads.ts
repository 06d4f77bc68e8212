// A head is a version that no later one builds on. Fossil shows the newest, and hides the edits in any other.
import { Sight } from "../repo/sight.ts";
import { currentMark, isMarkValid, type Mark } from "../repo/wiki-changes.ts";
import {
  linkedChildren,
  parentsOf,
  type Version,
  versionsAfterRow,
  versionsOf,
  type Wiki,
} from "../repo/wiki-versions.ts";
import { isAncestor } from "./ancestors.ts";
import { isWithin, spansOf } from "./lineage.ts";
import { parseForkName } from "./names.ts";
import { compareVersions, findVersion } from "./versions.ts";

/** Up to this many versions, it is quicker to look at them all than to ask the cache. */
const SHORT_HISTORY = 16;
const SCHEMA = "CREATE TABLE IF NOT EXISTS wiki_tips(name TEXT PRIMARY KEY, row INTEGER, content TEXT, hashes TEXT)";

/** The public versions whose edits the page does not show, earliest first. */
export function hiddenHeads({ repo }: Wiki, page: Version): Version[] {
  if (page.movedTo !== undefined || page.visibility !== "public") {
    return [];
  }
  const wiki = { repo, sight: Sight.public(repo) };
  // A closed fork is not carried on by the next one of the same name.
  const isFork = parseForkName(page.name) !== undefined;
  return spansOf(wiki, page)
    .flatMap((span) => tipsOf({ repo, sight: Sight.everything(repo) }, span.name).filter((tip) => isWithin(tip, span)))
    .filter((tip) => tip.visibility === "public" && tip.hash !== page.hash && tip.movedTo === undefined)
    .filter((tip) => !(isFork && tip.isDeleted) && !isCarriedOn(wiki, tip, page))
    .sort(compareVersions);
}

/** A child under another name is a rename or a merge, or else an author's fork, which may not have come back. */
function isCarriedOn(wiki: Wiki, tip: Version, page: Version): boolean {
  const children = linkedChildren(wiki, tip);
  return children.some(({ name }) => !parseForkName(name)) || (children.length > 0 && isAncestor(wiki, tip, page));
}

/** The versions under a name that have no public child under it. For a long history, only what is new is read. */
function tipsOf(wiki: Wiki, name: string): Version[] {
  const { repo } = wiki;
  const recent = versionsOf(wiki, name, SHORT_HISTORY + 1);
  if (recent.length <= SHORT_HISTORY) {
    return recent.length === 1 ? recent : withoutParents(wiki, recent);
  }
  const mark = currentMark(repo);
  const kept = repo.cache.attempt((sql) => {
    sql.exec(SCHEMA);
    return sql.get<Mark & { hashes: string }>("SELECT * FROM wiki_tips WHERE name = ?", name);
  });
  const isKept = kept !== undefined && isMarkValid(repo, kept);
  const candidates = isKept
    ? [
        ...kept.hashes.split(" ").flatMap((hash) => findVersion(wiki, hash) ?? []),
        ...versionsAfterRow(wiki, name, kept.row),
      ]
    : versionsOf(wiki, name);
  const tips = withoutParents(wiki, [...new Map(candidates.map((version) => [version.hash, version])).values()]);
  if (!isKept || kept.row !== mark.row) {
    const hashes = tips.map(({ hash }) => hash).join(" ");
    repo.cache.attempt((sql) =>
      sql.run("REPLACE INTO wiki_tips VALUES (?, ?, ?, ?)", name, mark.row, mark.content, hashes),
    );
  }
  return tips;
}

function withoutParents(wiki: Wiki, versions: readonly Version[]): Version[] {
  const isPublic = (version: Version): boolean => version.visibility === "public";
  const parents = new Set(versions.filter(isPublic).flatMap((version) => parentsOf(wiki.repo, version)));
  // A sync can bring a parent long after its child.
  const hasChild = (version: Version): boolean =>
    linkedChildren(wiki, version).some((child) => child.name === version.name && isPublic(child));
  return versions.filter((version) => !parents.has(version.hash) && !hasChild(version));
}
