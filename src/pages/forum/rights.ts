import { ANONYMOUS } from "../../auth/anonymous.ts";
import type { Visitor } from "../../auth/visitor.ts";
import type { Post } from "../../repo/forum.ts";

/** The names of Fossil's parameters for them. `nullout` deletes. */
export const ACTIONS = ["reply", "edit", "nullout"] as const;
export type Action = (typeof ACTIONS)[number];

/** Why the visitor may not do this to a post; undefined if they may. */
export function obstacle(visitor: Visitor, action: Action, post: Post, closed: ReadonlySet<Post>): string | undefined {
  const isOwn = visitor.login === post.original.user && visitor.login !== ANONYMOUS;
  if (!visitor.can("postForum")) {
    return "You may not post to the forum.";
  }
  if (action !== "reply" && !isOwn && !visitor.can("administer")) {
    return "Only its author or an administrator may change a post.";
  }
  if (post.original.visibility === "held") {
    return action === "nullout" ? undefined : "This post is still waiting for a moderator.";
  }
  return closed.has(post) && !visitor.can("administer") ? "This part of the thread is closed." : undefined;
}
