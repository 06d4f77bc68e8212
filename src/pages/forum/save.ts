import type { ForumArtifact } from "../../format/artifact.ts";
import { BadInput, TooLarge } from "../../format/errors.ts";
import { MAX_THREAD_TITLE_LENGTH } from "../../format/limits.ts";
import { FOSSIL_WIKI } from "../../format/markup-type.ts";
import type { BlobRef } from "../../repo/blobs.ts";
import { latestPostBy, type Post, type PostVersion, requirePost, type Thread } from "../../repo/forum.ts";
import { reject } from "../../repo/moderation.ts";
import { Sight } from "../../repo/sight.ts";
import { type Writer, write } from "../../repo/write.ts";
import { type Response, redirect } from "../../web/response.ts";
import { redirectSaved } from "../editor/drafts.ts";
import { postedMarkup, postedText, wantsPreview } from "../editor/posted.ts";
import { withMessage } from "../message.ts";
import { AWAITING_APPROVAL } from "../moderation/buttons.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { requestedAction, showNewThread, showPostForm } from "./forms.ts";
import { postUrl } from "./post.ts";

type Draft = Omit<ForumArtifact, "kind" | "date" | "user">;

/** The same text from the same person within this time is a form that was sent twice. */
const REPEAT_MS = 5 * 60_000;

export function startThread(visit: Visit): Reply {
  if (wantsPreview(visit)) {
    return showNewThread(visit);
  }
  const draft = { ...postedBody(visit), title: postedTitle(visit), parents: [] };
  return posted(
    visit,
    write(visit.repo, visit.sender, (writer) => addPost(visit, writer, draft)),
  );
}

/** A reply, an edit or a deletion. Deleting a post that was never approved removes it altogether. */
export function savePost(visit: Visit): Reply {
  if (wantsPreview(visit)) {
    return showPostForm(visit);
  }
  const saved = write(visit.repo, visit.sender, (writer) => {
    const { thread, post, action } = requestedAction(visit);
    if (post.original.visibility === "held") {
      reject(writer, post.original.hash);
      return undefined;
    }
    const basis = settledVersion(post);
    const root = rootHash(visit, thread);
    if (action === "reply") {
      return addPost(visit, writer, { ...postedBody(visit), root, replyTo: basis.hash, parents: [] }, post);
    }
    const old = visit.repo.blobs.artifact(basis.hash, "forum");
    const isRetitled = action === "edit" && old.replyTo === undefined && visit.params.has("title");
    const title = isRetitled ? postedTitle(visit) : old.replyTo === undefined ? old.title || "(Deleted)" : undefined;
    const body = action === "edit" ? postedBody(visit) : { text: "", mimetype: undefined };
    const draft = { ...body, title, root, replyTo: old.replyTo, parents: [basis.hash] };
    return basis === post.current && saysTheSame(old, draft) ? basis : addPost(visit, writer, draft, post);
  });
  return saved === undefined
    ? withMessage(redirect(visit.urls.to("/forum"), 303), visit, "success", "The post is deleted.")
    : posted(visit, saved);
}

/** What is built on must not vanish if a moderator rejects it, nor be named by a post that more people can see. */
function settledVersion({ versions, original }: Post): PostVersion {
  return versions.findLast(({ visibility }) => visibility === original.visibility) ?? original;
}

function rootHash({ repo }: Visit, { root }: Thread): string | undefined {
  return repo.blobs.find(root)?.hash;
}

function postedBody(visit: Visit): Pick<Draft, "text" | "mimetype"> {
  const text = postedText(visit);
  if (text.trim() === "") {
    throw new BadInput("A post needs some text.");
  }
  const mimetype = postedMarkup(visit);
  return { text, mimetype: mimetype === FOSSIL_WIKI ? undefined : mimetype };
}

function postedTitle({ params }: Visit): string {
  const title = (params.get("title") ?? "").replace(/[\s\0]+/g, " ").trim();
  if (title === "") {
    throw new BadInput("A thread needs a title.");
  }
  if (title.length > MAX_THREAD_TITLE_LENGTH) {
    throw new TooLarge(`The title is longer than the limit of ${MAX_THREAD_TITLE_LENGTH} characters.`);
  }
  return title;
}

/** `target` is the post that is answered or edited. */
function addPost({ repo, visitor }: Visit, writer: Writer, draft: Draft, target?: Post): BlobRef {
  const last = latestPostBy(repo, visitor.author, Date.now() - REPEAT_MS);
  const earlier = last && repo.blobs.artifact(last.hash, "forum");
  if (last && earlier && saysTheSame(earlier, draft) && earlier.parents[0] === draft.parents[0]) {
    return last;
  }
  const isPrivate = target?.original.visibility === "private";
  const visibility = isPrivate ? "private" : visitor.can("postForumUnmoderated") ? "public" : "held";
  const date = Math.max(Date.now(), (target?.current.date ?? 0) + 1);
  return writer.addArtifact({ ...draft, kind: "forum", date, user: visitor.author }, visibility);
}

function saysTheSame(a: Draft, b: Draft): boolean {
  return a.text === b.text && a.title === b.title && a.replyTo === b.replyTo && a.mimetype === b.mimetype;
}

function posted(visit: Visit, { rid, hash }: BlobRef): Response {
  const { repo, urls, visitor } = visit;
  const sight = Sight.of(repo, visitor);
  const found = sight.sees(rid) ? requirePost(repo, sight, hash) : undefined;
  const response = redirectSaved(visit, found === undefined ? urls.to("/forum") : postUrl(urls, found.post));
  const isHeld = found === undefined || found.version.visibility === "held";
  return isHeld ? withMessage(response, visit, "info", AWAITING_APPROVAL) : response;
}
