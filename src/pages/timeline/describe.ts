// Says in one line what an event was. Fossil composes the comments of most kinds itself, as wiki markup around text
// that users typed; they are taken apart here, so that such text is never read as markup.
import type { Artifact } from "../../format/artifact.ts";
import { BoundedMap } from "../../format/bounded-map.ts";
import { ShaleError } from "../../format/errors.ts";
import { isHashPrefix, shortHash } from "../../format/hash.ts";
import { type Content, type Html, html } from "../../format/html.ts";
import type { Labels } from "../../repo/branches.ts";
import type { TimelineEvent } from "../../repo/events.ts";
import type { Urls } from "../../web/urls.ts";
import { parseForkName, RECORD_PREFIX } from "../../wiki/names.ts";
import { findPage } from "../../wiki/pages.ts";
import type { Visit } from "../visit.ts";

/** Plain text, and links. */
export type Phrase = readonly (string | { readonly text: string; readonly href: string })[];

interface PageEdit {
  readonly parentCount: number;
  readonly comment?: string;
}

const MAX_COMMENT_LENGTH = 2000;
const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', "#39": "'" };

/** By hash. Reading a page's version can mean a long chain of deltas. */
const pageEdits = new BoundedMap<string, PageEdit>(2000);

export function clip(text: string): string {
  return text.length > MAX_COMMENT_LENGTH ? `${text.slice(0, MAX_COMMENT_LENGTH)}…` : text;
}

export function phraseHtml(phrase: Phrase): Html {
  return html`${phrase.map((part): Content => (typeof part === "string" ? part : html`<a href="${part.href}">${part.text}</a>`))}`;
}

export function phraseText(phrase: Phrase): string {
  return phrase.map((part) => (typeof part === "string" ? part : part.text)).join("");
}

export function describeEvent(visit: Visit, event: TimelineEvent, { subject }: Labels): Phrase {
  const { urls } = visit;
  const comment = clip(event.comment);
  const id = subject?.tag.slice(subject.tag.indexOf("-") + 1);
  if (event.type === "ci") {
    return [comment];
  }
  if (event.type === "g") {
    return takeApart(urls, comment);
  }
  if (event.type === "f") {
    return describePost(urls, event.hash, comment);
  }
  if (id === undefined) {
    return describeAttachment(visit, event) ?? takeApart(urls, comment);
  }
  if (event.type === "w") {
    return describePageEdit(visit, event, id, subject?.value === "0");
  }
  if (event.type === "e") {
    return [{ text: comment || "Technote", href: urls.to(`/technote/${id}`) }];
  }
  const ticket = { text: shortHash(id), href: urls.to(`/tktview/${id}`) };
  return comment === "" ? ["Changed ticket ", ticket] : takeApart(urls, comment, ticket.href);
}

function describePageEdit(visit: Visit, event: TimelineEvent, name: string, isDeleted: boolean): Phrase {
  const { urls } = visit;
  const edit = pageEdits.get(event.hash) ?? readPageEdit(visit, event);
  const link = (page: string, text = page): Phrase[number] => pageLink(visit, page, text);
  const changes = (text: string): Phrase[number] => ({ text, href: urls.to("/wdiff", { id: event.hash }) });
  const isNew = edit.parentCount === 0;
  const verb = isDeleted ? "Deleted" : isNew ? "Created" : changes(edit.parentCount > 1 ? "Merged edits to" : "Edited");
  const summary = edit.comment ? [`: ${edit.comment}`] : [];
  const fork = parseForkName(name);
  if (fork !== undefined) {
    return [
      isDeleted ? "Discarded" : "Saved",
      " ",
      link(name, `${fork.login}’s own fork`),
      " of ",
      link(fork.page),
      ...summary,
    ];
  }
  if (name.startsWith(RECORD_PREFIX)) {
    return [`${isDeleted ? "Deleted" : "Stored"} the record ${name.slice(RECORD_PREFIX.length)}`];
  }
  const [, kind, about = ""] = /^(branch|tag|checkin)\/(.+)/s.exec(name) ?? [];
  if (kind !== undefined) {
    const thing = kind === "checkin" ? `check-in ${shortHash(about)}` : `${kind} ${about}`;
    return [verb, " ", link(name, `the notes on ${thing}`), ...summary];
  }
  return [verb, " ", link(name), ...summary];
}

/** A page that has since been deleted has only its history, and one that was never saved has nothing. */
function pageLink(visit: Visit, name: string, text: string): Phrase[number] {
  const page = findPage(visit, name);
  if (page === undefined) {
    return text;
  }
  return { text, href: page.isDeleted ? visit.urls.to("/whistory", { name }) : visit.urls.wiki(name) };
}

function readPageEdit(visit: Visit, event: TimelineEvent): PageEdit {
  const page = readIfSound(visit, event);
  if (page?.kind !== "wiki") {
    return { parentCount: 1 };
  }
  // A copy, because a slice would keep the whole page in memory.
  const edit = { parentCount: page.parents.length, comment: Buffer.from(clip(page.comment ?? "")).toString() };
  pageEdits.set(event.hash, edit);
  return edit;
}

function describeAttachment(visit: Visit, event: TimelineEvent): Phrase | undefined {
  const { urls } = visit;
  const attachment = readIfSound(visit, event);
  if (attachment?.kind !== "attachment") {
    return undefined;
  }
  const { target, filename, source } = attachment;
  const file = { text: clip(filename), href: urls.to(`/ainfo/${event.hash}`) };
  const owner =
    event.type === "w"
      ? pageLink(visit, target, clip(target))
      : { text: `${event.type === "t" ? "ticket" : "technote"} ${shortHash(target)}`, href: urls.info(target) };
  return source === undefined ? ["Removed ", file, " from ", owner] : ["Attached ", file, " to ", owner];
}

function describePost(urls: Urls, hash: string, comment: string): Phrase {
  const colon = comment.indexOf(":") + 1;
  return [
    `${comment.slice(0, colon)} `,
    { text: comment.slice(colon).trim() || "a thread", href: urls.to(`/forumpost/${hash}`) },
  ];
}

/** Only the links that Fossil itself writes are kept: a check-in's or ticket's hash, and a branch. */
function takeApart(urls: Urls, comment: string, ticket?: string): Phrase {
  return comment.split(/(<i>[^<]*<\/i>|"[^"]*"|\[[^[\]]*\])/).map((part, index) => {
    const [target = "", label = shortHash(target)] = part.slice(1, -1).split("|");
    if (index % 2 === 1 && part.startsWith("<i>")) {
      return `“${unescaped(part.slice("<i>".length, -"</i>".length))}”`;
    }
    if (index % 2 === 1 && part.startsWith("[") && isHashPrefix(target)) {
      return { text: label, href: ticket ?? urls.info(target) };
    }
    if (index % 2 === 1 && part.startsWith("[/timeline?r=")) {
      const branch = unescaped(label.trim());
      return { text: branch, href: urls.to("/timeline", { r: branch }) };
    }
    return unescaped(part);
  });
}

function unescaped(text: string): string {
  return text.replace(/&(lt|gt|amp|quot|#39);/g, (entity, name: string) => ENTITIES[name] ?? entity);
}

/** One damaged artifact must not take the whole list with it. */
function readIfSound({ repo }: Visit, { rid }: TimelineEvent): Artifact | undefined {
  try {
    return repo.blobs.structure(rid);
  } catch (error) {
    if (error instanceof ShaleError) {
      return undefined;
    }
    throw error;
  }
}
