import type { ForumArtifact } from "../../format/artifact.ts";
import { toJulian } from "../../format/time.ts";
import { FORUM_SCHEMA } from "../schema.ts";
import { BacklinkSource, replaceBacklinks } from "./backlinks.ts";
import type { Rows } from "./rows.ts";
import { linkVersion } from "./versions.ts";

export function indexForumPost(rows: Rows, rid: number, post: ForumArtifact): void {
  const { store } = rows;
  const mtime = toJulian(post.date);
  const [fprev] = linkVersion(rows, rid, post);
  const froot = post.root === undefined ? rid : store.reserve(post.root);
  const firt = post.replyTo && store.reserve(post.replyTo);
  rows.create("forumpost", FORUM_SCHEMA);
  rows.put("forumpost", { fpid: rid, froot, fprev, firt, fmtime: mtime });
  rows.putEvent({ type: "f", objid: rid, mtime, user: post.user, comment: `${actionOf(post)}: Unknown` });
  replaceBacklinks(rows, BacklinkSource.forum, rid, mtime, [post]);
  if (!store.isPrivate(rid)) {
    rows.touchSearch("f", rid);
  }
  refreshThread(rows, froot);
}

/** Every event of a thread bears its latest title. A title that is held for moderation does not replace a public one. */
export function refreshThread(rows: Rows, root: number): void {
  rows.postpone(`thread ${root}`, () => {
    const { sql, blobs } = rows.repo;
    const opening = sql.value<number>(
      "SELECT fpid FROM forumpost WHERE froot = ? AND firt IS NULL ORDER BY fpid IN private, fmtime DESC LIMIT 1",
      root,
    );
    if (opening !== undefined) {
      sql.run(
        `UPDATE event SET comment = substr(comment, 1, instr(comment, ':')) || ' ' || ?
          WHERE objid IN (SELECT fpid FROM forumpost WHERE froot = ?)`,
        blobs.artifact(opening, "forum").title || "(Deleted)",
        root,
      );
    }
  });
}

function actionOf({ replyTo, parents, text }: ForumArtifact): string {
  if (replyTo === undefined) {
    return parents.length > 0 ? "Edit" : "Post";
  }
  if (text === "") {
    return "Delete reply";
  }
  return parents.length > 0 ? "Edit reply" : "Reply";
}
