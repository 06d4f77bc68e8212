import { type Html, html } from "../../format/html.ts";
import { readThread, type Thread, threadRoots, threadTitle } from "../../repo/forum.ts";
import { redirect } from "../../web/response.ts";
import { HELD_BADGE } from "../moderation/buttons.ts";
import { pageLinks, readPaging } from "../paging.ts";
import { timeTag } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { postUrl } from "./post.ts";

const PAGE_SIZE = 25;

/** /forum: threads, the most recently active first. `n` and `x` page the list, and `s` searches. */
export function showThreads(visit: Visit): Reply {
  const { repo, sight, params, urls, visitor } = visit;
  if (params.optional("s") !== undefined) {
    return redirect(urls.to("/search", { s: params.get("s"), y: "f" }));
  }
  const paging = readPaging(visit, PAGE_SIZE);
  const roots = threadRoots(repo, sight, paging.size + 1, paging.offset);
  const threads = roots.slice(0, paging.size).flatMap((root) => readThread(repo, sight, root) ?? []);
  const table = html`<div class="forumPosts scroll"><table class="list threads">
    <thead><tr><th scope="col">Thread</th><th scope="col">Replies</th><th scope="col">Latest</th></tr></thead>
    <tbody>${threads.map((thread) => row(visit, thread))}</tbody>
  </table></div>`;
  const body = html`${threads.length === 0 ? html`<p class="empty">There are no threads here.</p>` : table}
    ${pageLinks(visit, "/forum", {}, paging, roots.length > paging.size)}`;
  const actions = [
    { label: "Threads", href: urls.to("/forum"), isCurrent: true },
    ...(repo.config.flag("search-forum", true) ? [{ label: "Search", href: urls.to("/search", { y: "f" }) }] : []),
    ...(visitor.can("postForum") ? [{ label: "New thread", href: urls.to("/forumnew") }] : []),
  ];
  return { title: "Forum", body, actions, feature: "forum" };
}

function row({ repo, urls }: Visit, thread: Thread): Html {
  const [first] = thread.posts;
  const latest = thread.posts.reduce((a, b) => (b.current.date >= a.current.date ? b : a));
  const hasHeld = thread.posts.some(({ current }) => current.visibility === "held");
  return html`<tr data-item>
    <td><a href="${urls.to(`/forumthread/${first.original.hash}`)}">${threadTitle(repo, thread)}</a> ${hasHeld && HELD_BADGE}
      <small class="muted">${first.original.user}, ${timeTag(first.original.date)}</small></td>
    <td>${thread.posts.length - 1}</td>
    <td><a href="${postUrl(urls, latest)}">${timeTag(latest.current.date)}</a>
      <small class="muted">${latest.current.user}</small></td>
  </tr>\n`;
}
