import { hashLinks } from "../../format/hash-links.ts";
import type { Rows } from "./rows.ts";

export const BacklinkSource = { checkin: 0, ticket: 1, wiki: 2, forum: 4 } as const;

interface LinkingText {
  readonly text: string;
  readonly mimetype?: string;
}

/** Records the hashes that some texts link to. The id is a rid, except that a wiki page goes by its tag. */
export function replaceBacklinks(
  rows: Rows,
  srctype: (typeof BacklinkSource)[keyof typeof BacklinkSource],
  srcid: number,
  mtime: number,
  texts: readonly LinkingText[],
): void {
  rows.repo.sql.run("DELETE FROM backlink WHERE srctype = ? AND srcid = ?", srctype, srcid);
  for (const target of new Set(texts.flatMap(({ text, mimetype }) => hashLinks(text, mimetype)))) {
    rows.put("backlink", { target, srctype, srcid, mtime });
  }
}
