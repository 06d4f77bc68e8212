import { Denied } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { MAX_THREAD_TITLE_LENGTH } from "../../format/limits.ts";
import { FOSSIL_WIKI } from "../../format/markup-type.ts";
import { closedPosts, type Post, requirePost, type Thread, threadTitle } from "../../repo/forum.ts";
import { Sight } from "../../repo/sight.ts";
import type { Page } from "../../skin/page.ts";
import { editor, editorButtons } from "../editor/editor.ts";
import { field, hiddenFields, notice } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { postCard, postUrl } from "./post.ts";
import { ACTIONS, type Action, obstacle } from "./rights.ts";

/** /forumnew, /forume1. */
export function showNewThread(visit: Visit): Page {
  const { urls, params } = visit;
  const body = html`<form class="forum-form" method="post" action="${urls.to("/forume1")}">
    ${titleField(params.get("title") ?? "")}${editor(visit, { key: "forum/new", source: { text: "", place: "forum" } })}
    ${moderationHint(visit)}${editorButtons("Start thread", urls.to("/forum"))}
  </form>`;
  return formPage(visit, "New thread", body);
}

/** /forumedit, /forume2: `fpid` names a post, and `reply` (the default), `edit` or `nullout` what to do. */
export function showPostForm(visit: Visit): Page {
  const { thread, post, action } = requestedAction(visit);
  const title = threadTitle(visit.repo, thread);
  switch (action) {
    case "reply":
      return formPage(visit, `Reply: ${title}`, html`${postCard(visit, post)}${replyForm(visit, post)}`);
    case "edit":
      return formPage(visit, `Edit: ${title}`, editForm(visit, post));
    case "nullout":
      return formPage(visit, "Delete this post?", html`${postCard(visit, post)}${deleteForm(visit, post)}`);
  }
}

/** What the request wants to do to which post, as the thread now stands. Throws if the visitor may not. */
export function requestedAction({ repo, params, visitor }: Visit): { thread: Thread; post: Post; action: Action } {
  const { thread, post } = requirePost(repo, Sight.of(repo, visitor), params.text("fpid", "name"));
  const action = ACTIONS.find((name) => params.has(name)) ?? "reply";
  const reason = obstacle(visitor, action, post, closedPosts(repo, thread));
  if (reason !== undefined) {
    throw new Denied(reason);
  }
  return { thread, post, action };
}

export function replyForm(visit: Visit, post: Post): Html {
  const key = `forum/reply/${post.original.hash}`;
  const text = editor(visit, { key, source: { text: "", place: "forum" }, label: "Reply", isShort: true });
  return postForm(visit, post, "reply", html`${text}${moderationHint(visit)}${editorButtons("Reply")}`);
}

function editForm(visit: Visit, post: Post): Html {
  const { repo, params, urls } = visit;
  const { title, text, mimetype = FOSSIL_WIKI, replyTo } = repo.blobs.artifact(post.current.hash, "forum");
  const controls = html`${replyTo === undefined && titleField(params.get("title") ?? title ?? "")}
    ${editor(visit, { key: `forum/edit/${post.original.hash}`, source: { text, mimetype, place: "forum" } })}
    ${moderationHint(visit)}${editorButtons("Save", postUrl(urls, post))}`;
  return postForm(visit, post, "edit", controls);
}

function deleteForm(visit: Visit, post: Post): Html {
  const warning =
    post.original.visibility === "held"
      ? "The post has not been published, and will be gone for good."
      : "The text will be hidden from the thread. It stays in the post's history and in every clone.";
  const controls = html`${notice("warning", warning)}<p class="button-row"><button class="danger">Delete</button>
    <a class="button" href="${postUrl(visit.urls, post)}">Cancel</a></p>`;
  return postForm(visit, post, "nullout", controls);
}

function postForm({ urls }: Visit, { original }: Post, action: Action, controls: Html): Html {
  return html`<form class="forum-form" method="post" action="${urls.to("/forume2")}">
    ${hiddenFields({ fpid: original.hash, [action]: "1" })}${controls}
  </form>`;
}

function titleField(title: string): Html {
  return field("Title", html`<input name="title" value="${title}" maxlength="${MAX_THREAD_TITLE_LENGTH}" required>`);
}

function moderationHint({ visitor }: Visit): Html | false {
  return !visitor.can("postForumUnmoderated") && html`<p class="muted">A moderator will look at this first.</p>`;
}

function formPage({ urls }: Visit, title: string, body: Html): Page {
  const breadcrumbs = [{ label: "Forum", href: urls.to("/forum") }];
  return { title, body, breadcrumbs, scripts: ["editor"], feature: "forum" };
}
