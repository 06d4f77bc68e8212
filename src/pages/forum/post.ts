// How one post is shown.
import { shortHash } from "../../format/hash.ts";
import { type Content, type Html, html } from "../../format/html.ts";
import { PLAIN_TEXT } from "../../format/markup-type.ts";
import type { Post, PostVersion } from "../../repo/forum.ts";
import type { Query, Urls } from "../../web/urls.ts";
import { HELD_BADGE, moderationButtons } from "../moderation/buttons.ts";
import { timeTag } from "../parts.ts";
import { renderText } from "../render.ts";
import type { Visit } from "../visit.ts";

export interface PostOptions {
  /** The latest by default. */
  readonly version?: PostVersion;
  readonly isSelected?: boolean;
  /** Shows the source. */
  readonly isRaw?: boolean;
  /** How far to indent it in a tree. */
  readonly depth?: number;
  readonly footer?: Content;
}

export function postUrl(urls: Urls, post: Post, query: Query = {}): string {
  return `${urls.to(`/forumpost/${post.original.hash}`, query)}#${anchorOf(post)}`;
}

export function postCard(visit: Visit, post: Post, options: PostOptions = {}): Html {
  const { repo, urls } = visit;
  const { version = post.current, isSelected, isRaw, depth = 0, footer } = options;
  const { original, parent } = post;
  const { text, mimetype } = repo.blobs.artifact(version.hash, "forum");
  const body =
    text === ""
      ? html`<p class="muted">This post was deleted.</p>`
      : renderText(visit, { text, mimetype: isRaw ? PLAIN_TEXT : mimetype, place: "forum" }).body;
  const editor = version.user !== original.user && ` by ${version.user}`;
  const id = version === post.current ? anchorOf(post) : `version-${shortHash(version.hash)}`;
  return html`<article class="entry forumTime${isSelected && " forumSel"}" id="${id}" style="--depth: ${depth}" data-item>
    <header class="forumPostHdr"><strong>${original.user}</strong>
      <a class="muted" href="${postUrl(urls, post)}">${timeTag(original.date)}</a>
      ${parent && html`<a class="muted" href="${postUrl(urls, parent)}">to ${parent.original.user} (#${parent.number})</a>`}
      ${version !== original && html`<a class="muted" href="${postUrl(urls, post, { hist: true })}">edited ${timeTag(version.date)}${editor}</a>`}
      ${version.visibility === "held" && HELD_BADGE}${version.visibility === "private" && html`<span class="badge">Private</span>`}
      <span class="entry-number muted">#${post.number}</span></header>
    <div class="entry-body forumPostBody">${body}${moderationButtons(visit, version)}</div>
    ${footer && html`<footer>${footer}</footer>`}
  </article>`;
}

function anchorOf({ original }: Post): string {
  return `post-${shortHash(original.hash)}`;
}
