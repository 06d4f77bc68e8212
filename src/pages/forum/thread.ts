import { type Html, html } from "../../format/html.ts";
import { closedPosts, type Post, requirePost, type Thread, threadTitle } from "../../repo/forum.ts";
import type { Link, Page } from "../../skin/page.ts";
import type { Visit } from "../visit.ts";
import { replyForm } from "./forms.ts";
import { postCard, postUrl } from "./post.ts";
import { ACTIONS, obstacle } from "./rights.ts";

const ACTION_LABELS = { reply: "Reply", edit: "Edit", nullout: "Delete" };
/** Deeper replies keep this indent, so that their text keeps some width. */
const MAX_INDENT = 5;

/**
 * /forumpost/HASH, /forumthread/HASH. `t` is `c` for the order of time, `h` for a tree, `y` for the post's versions
 * (as is `hist`) and `r` for its source. `raw` shows the source of every post.
 */
export function showThread(visit: Visit): Page {
  const { repo, sight, params, request, urls, visitor } = visit;
  const { thread, post: named } = requirePost(repo, sight, params.text("name"));
  const mode = params.choice("t", ["a", "c", "h", "r", "y"]);
  const isHistory = mode === "y" || params.flag("hist");
  const isTree = mode === "h" && !isHistory;
  const isAlone = isHistory || mode === "r";
  const isRaw = mode === "r" || params.flag("raw");
  const closed = closedPosts(repo, thread);
  const selected = request.path.startsWith("/forumpost") && !isAlone && named.number > 1 ? named : undefined;

  const card = ([post, depth]: readonly [Post, number]): Html =>
    postCard(visit, post, { depth, isRaw, isSelected: post === selected, footer: actionLinks(visit, post, closed) });
  const cards = isHistory
    ? named.versions.toReversed().map((version) => postCard(visit, named, { version, isRaw }))
    : (isTree ? asTree(thread) : (isAlone ? [named] : thread.posts).map((post) => [post, 0] as const)).map(card);
  const [first] = thread.posts;
  const mayReply = !isAlone && obstacle(visitor, "reply", first, closed) === undefined;
  const tab = (label: string, t: string, isCurrent: boolean): Link => ({
    label,
    href: urls.to(`/forumthread/${first.original.hash}`, { t }),
    isCurrent,
  });
  return {
    title: `${isHistory ? `History of post ${named.number}: ` : ""}${threadTitle(repo, thread)}`,
    body: html`<div class="conversation">${cards}</div>
      ${closed.has(first) && html`<p class="muted">This thread is closed.</p>`}
      ${mayReply && html`<h2 class="section">Reply to the thread</h2>${replyForm(visit, first)}`}`,
    actions: [tab("By time", "c", !isTree && !isAlone), tab("As a tree", "h", isTree)],
    breadcrumbs: [{ label: "Forum", href: urls.to("/forum") }],
    scripts: mayReply ? ["editor"] : [],
    feature: "forum",
  };
}

/** Each post after the one that it answers, with its indent. */
function asTree({ posts }: Thread): [Post, number][] {
  const replies = new Map<Post | undefined, Post[]>(posts.map((post) => [post, []]));
  for (const post of posts) {
    replies.get(post.parent)?.push(post);
  }
  const ordered: [Post, number][] = [];
  const stack: [Post, number][] = [[posts[0], 0]];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const [post, depth] = next;
    ordered.push(next);
    for (const reply of replies.get(post)?.toReversed() ?? []) {
      stack.push([reply, Math.min(depth + 1, MAX_INDENT)]);
    }
  }
  return ordered;
}

function actionLinks({ urls, visitor }: Visit, post: Post, closed: ReadonlySet<Post>): Html {
  const allowed = ACTIONS.filter((action) => obstacle(visitor, action, post, closed) === undefined);
  const links = allowed.map((action) => {
    const href = urls.to("/forumedit", { fpid: post.original.hash, [action]: true });
    return html`<a href="${href}">${ACTION_LABELS[action]}</a> `;
  });
  return html`${links}<a href="${postUrl(urls, post, { t: "r" })}">Source</a>`;
}
