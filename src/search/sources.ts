// The texts of each kind that one viewer may search.
import { matchesGlob, parseGlobList } from "../format/glob.ts";
import { shortHash } from "../format/hash.ts";
import { MAX_PAGE_BYTES } from "../format/limits.ts";
import { FOSSIL_WIKI, MARKDOWN, PLAIN_TEXT } from "../format/markup-type.ts";
import { mimetypeOf } from "../format/mime.ts";
import { decodeText, isBinary } from "../format/text.ts";
import { plainTextOf } from "../markup/plain-text.ts";
import { filesOf } from "../repo/files.ts";
import { readThread, threadRoots, threadTitle } from "../repo/forum.ts";
import { listHeld } from "../repo/moderation.ts";
import { findCheckin } from "../repo/names.ts";
import type { Repository } from "../repo/repository.ts";
import { checkinTexts, newestTechnotes } from "../repo/searchable.ts";
import type { Sight } from "../repo/sight.ts";
import { changeHashes, commentsOf, isConcealed, replay } from "../repo/ticket-changes.ts";
import { listTickets, ticketColumns } from "../repo/tickets.ts";
import type { Version } from "../repo/wiki-versions.ts";
import { isListed } from "../wiki/names.ts";
import { findPage, isLive, listPages } from "../wiki/pages.ts";
import type { Kind } from "./kinds.ts";

export interface Content {
  /** What its link names: a page, a hash, an id, or `VERSION/PATH`. */
  readonly name: string;
  readonly title: string;
  /** Words that rank it high. A reply shows its thread's title, but is not found by it. */
  readonly heading: string;
  readonly text: string;
  /** Words that find it without being shown. */
  readonly keywords?: string;
  readonly user?: string;
  readonly date?: number;
}

export interface Source {
  /** All that the content depends on, because viewers who list the same source share its entry in the index. */
  readonly identity: readonly (string | number)[];
  read(): Content;
}

const DEFAULT_DOC_GLOB = "*.md *.markdown *.wiki *.txt *.html *.htm README */README";
const MARKUP_TYPES = [MARKDOWN, FOSSIL_WIKI, "text/html"];
const MAX_TITLE_LENGTH = 120;

/** Listing is quick. Only `read` parses any markup. */
export function listSources(repo: Repository, sight: Sight, kind: Kind): Source[] {
  return { w: pages, d: documents, t: tickets, f: posts, e: technotes, c: checkins }[kind](repo, sight);
}

function pages(repo: Repository, sight: Sight): Source[] {
  return [...listPages({ repo, sight }), ...heldPages(repo, sight)].map(({ hash, name, user, date }) => ({
    identity: [hash],
    read() {
      const page = repo.blobs.artifact(hash, "wiki");
      const { title = "", text } = plainTextOf(page.text, page.mimetype);
      const shown = name.replace(/^(checkin|ticket)\/([0-9a-f]{40,})$/, (_, kind, id) => `${kind}/${shortHash(id)}`);
      return { name, title: shown, heading: `${name} ${title}`, text, user, date };
    },
  }));
}

/** New pages that wait for a moderator are in no list, but those who may open them can find them. */
function heldPages(repo: Repository, sight: Sight): Version[] {
  const names = listHeld(repo, sight).flatMap(({ artifact }) => (artifact.kind === "wiki" ? artifact.name : []));
  const shown = [...new Set(names)].filter(isListed).flatMap((name) => findPage({ repo, sight }, name) ?? []);
  return shown.filter((page) => page.visibility === "held" && isLive(page));
}

function documents(repo: Repository, sight: Sight): Source[] {
  const { config, blobs } = repo;
  const globs = parseGlobList(config.text("doc-glob")?.trim() || DEFAULT_DOC_GLOB);
  const mimetypes = config.text("mimetypes");
  return documentVersions(repo, sight).flatMap(({ version, hash: checkin }) => {
    const files = [...filesOf(repo, checkin).values()];
    const wanted = files.filter(({ path, permissions }) => permissions !== "l" && matchesAny(globs, path));
    return wanted.map(({ path, hash }) => {
      const stated = mimetypeOf(path, mimetypes);
      const mimetype = MARKUP_TYPES.includes(stated) ? stated : PLAIN_TEXT;
      const read = (): Content => {
        const bytes = (blobs.find(hash)?.size ?? 0) > MAX_PAGE_BYTES ? Buffer.alloc(0) : blobs.read(hash);
        const { title = "", text } = plainTextOf(isBinary(bytes) ? "" : decodeText(bytes), mimetype);
        const heading = `${title} ${path.replace(/\.\w+$/, "")}`;
        return { name: `${version}/${path}`, title: shortened(title) || path, heading, text, keywords: path };
      };
      return { identity: [version, path, hash, mimetype], read };
    });
  });
}

/** People write `README.MD` too. */
function matchesAny(globs: readonly string[], path: string): boolean {
  const lowerSuffix = path.replace(/\.\w+$/, (suffix) => suffix.toLowerCase());
  return globs.some((glob) => matchesGlob(glob, path) || (lowerSuffix !== path && matchesGlob(glob, lowerSuffix)));
}

/** The check-ins that `doc-branch` names, each with a name that `/doc` accepts for it. */
function documentVersions(repo: Repository, sight: Sight): { version: string; hash: string }[] {
  const setting = repo.config.text("doc-branch")?.trim() ?? "";
  const main = findCheckin(repo, sight, repo.config.mainBranch) ? repo.config.mainBranch : "tip";
  const names = setting === "" ? [main] : findCheckin(repo, sight, setting) ? [setting] : parseGlobList(setting);
  return names.flatMap((name) => {
    const hash = findCheckin(repo, sight, name)?.hash;
    return hash === undefined ? [] : [{ version: name.includes("/") ? hash : name, hash }];
  });
}

function tickets(repo: Repository, sight: Sight): Source[] {
  const hashesOf = changeHashes(repo, sight);
  const columns = ticketColumns(repo).filter((name) => !isConcealed(name) && name !== "title" && name !== "comment");
  return listTickets(repo, sight).map(({ id, title, changed }) => {
    const hashes = hashesOf.get(id) ?? [];
    const read = (): Content => {
      const changes = hashes.map((hash) => repo.blobs.artifact(hash, "ticket"));
      const values = replay(changes);
      const comments = changes.flatMap(commentsOf).map(({ text, mimetype }) => plainTextOf(text, mimetype).text);
      const keywords = [id, ...columns.map((name) => values.get(name))].join(" ");
      const user = changes[0]?.user;
      return {
        name: id,
        title: shortened(title),
        heading: title,
        text: comments.join("\n"),
        keywords,
        user,
        date: changed,
      };
    };
    return { identity: [title, columns.join(), ...hashes], read };
  });
}

function posts(repo: Repository, sight: Sight): Source[] {
  const threads = threadRoots(repo, sight).flatMap((root) => readThread(repo, sight, root) ?? []);
  return threads.flatMap((thread) =>
    thread.posts.map(({ original, current, parent }) => ({
      identity: [original.hash, current.hash, thread.posts[0].current.hash],
      read() {
        const post = repo.blobs.artifact(current.hash, "forum");
        const subject = shortened(threadTitle(repo, thread));
        const { text } = plainTextOf(post.text, post.mimetype);
        const [title, heading] = parent === undefined ? [subject, subject] : [`Re: ${subject}`, ""];
        return { name: original.hash, title, heading, text, user: original.user, date: original.date };
      },
    })),
  );
}

function technotes(repo: Repository, sight: Sight): Source[] {
  return newestTechnotes(repo, sight).map((hash) => ({
    identity: [hash],
    read() {
      const { id, comment = "", text, mimetype, user, eventDate } = repo.blobs.artifact(hash, "technote");
      const heading = plainComment(comment);
      const body = plainTextOf(text, mimetype).text;
      const title = shortened(heading) || "Technote";
      return { name: id, title, heading, text: body, keywords: id, user, date: eventDate };
    },
  }));
}

function checkins(repo: Repository, sight: Sight): Source[] {
  return checkinTexts(repo, sight).map(({ hash, comment, user, date }) => ({
    identity: [hash, comment, user, date],
    read() {
      const text = plainComment(comment);
      const title = shortened(text) || "No comment";
      const [shown, keywords] = title === text ? ["", text] : [text, ""];
      return { name: hash, title, heading: "", text: shown, keywords: `${keywords} ${hash} ${user}`, user, date };
    },
  }));
}

/** Most comments have no markup, and a repository has thousands. */
function plainComment(comment: string): string {
  return (/[<[&]/.test(comment) ? plainTextOf(comment, FOSSIL_WIKI).text : comment).replace(/\s+/g, " ").trim();
}

function shortened(title: string): string {
  return title.length <= MAX_TITLE_LENGTH
    ? title
    : `${title.slice(0, MAX_TITLE_LENGTH).replace(/ \S{0,20}$|\p{Cs}$/u, "")}…`;
}
