// Forum threads as one viewer sees them. Fossil stores each version of a post as an artifact of its own.
import { BadInput, NotFound } from "../format/errors.ts";
import { isHashPrefix } from "../format/hash.ts";
import { fromJulian, toJulian } from "../format/time.ts";
import type { BlobRef } from "./blobs.ts";
import type { Repository } from "./repository.ts";
import type { Sight } from "./sight.ts";
import type { Visibility } from "./write.ts";

export interface PostVersion extends BlobRef {
  readonly date: number;
  readonly user: string;
  readonly visibility: Visibility;
}

export interface Post {
  /** Its place in the thread by time, from 1. */
  readonly number: number;
  readonly original: PostVersion;
  current: PostVersion;
  /** Oldest first. */
  readonly versions: PostVersion[];
  /** The post that it answers, which is always an earlier one. */
  readonly parent: Post | undefined;
}

export interface Thread {
  readonly root: number;
  /** Oldest first. */
  readonly posts: readonly [Post, ...Post[]];
}

interface Row extends BlobRef {
  readonly previous: number | null;
  readonly replyTo: number | null;
  readonly mtime: number;
  readonly user: string | null;
  readonly visibility: Visibility;
}

/** The roots of threads, the most recently active first. A negative limit is none. */
export function threadRoots({ sql }: Repository, sight: Sight, limit = -1, offset = 0): number[] {
  if (!sql.hasTable("forumpost")) {
    return [];
  }
  return sql.column(
    `SELECT froot FROM forumpost WHERE ${sight.allows("fpid")} AND ${sight.allows("froot")}
      GROUP BY froot ORDER BY max(fmtime) DESC, froot DESC LIMIT ? OFFSET ?`,
    limit,
    offset,
  );
}

/** Undefined if the viewer sees none of it, or may not see its start. */
export function readThread({ sql }: Repository, sight: Sight, root: number): Thread | undefined {
  const held = sql.hasTable("modreq") ? "fpid IN (SELECT objid FROM modreq)" : "false";
  const rows = sql.all<Row>(
    `SELECT fpid AS rid, uuid AS hash, fprev AS previous, firt AS replyTo, fmtime AS mtime, coalesce(euser, user) AS user,
            CASE WHEN ${held} THEN 'held' WHEN fpid IN private THEN 'private' ELSE 'public' END AS visibility
       FROM forumpost JOIN blob ON blob.rid = fpid LEFT JOIN event ON objid = fpid
      WHERE froot = ? AND ${sight.allows("fpid")} AND ${sight.allows("froot")} ORDER BY fpid <> froot, fmtime, fpid`,
    root,
  );
  const [first, ...rest] = gatherPosts(rows);
  return first && { root, posts: [first, ...rest] };
}

/** By a prefix of the hash of any of its versions. */
export function requirePost(
  repo: Repository,
  sight: Sight,
  prefix: string,
): { thread: Thread; post: Post; version: PostVersion } {
  const query = `SELECT fpid AS rid, froot AS root FROM blob CROSS JOIN forumpost ON fpid = rid
    WHERE uuid >= ? AND uuid < ? AND ${sight.allows("fpid")} LIMIT 2`;
  const digits = prefix.toLowerCase();
  const canExist = isHashPrefix(prefix) && repo.sql.hasTable("forumpost");
  const [found, other] = canExist ? repo.sql.all<{ rid: number; root: number }>(query, digits, `${digits}g`) : [];
  if (other !== undefined) {
    throw new BadInput(`More than one post's hash starts with ${prefix}. Give more digits.`);
  }
  const thread = found && readThread(repo, sight, found.root);
  for (const post of thread?.posts ?? []) {
    const version = post.versions.find(({ rid }) => rid === found?.rid);
    if (thread !== undefined && version !== undefined) {
      return { thread, post, version };
    }
  }
  throw new NotFound(`There is no forum post "${prefix}".`);
}

/** Read from the artifact, because Fossil copies even a held edit's title into all the thread's events. */
export function threadTitle({ blobs }: Repository, { posts: [first] }: Thread): string {
  const { title, replyTo } = blobs.artifact(first.current.hash, "forum");
  return title?.trim() || (replyTo === undefined ? "Deleted thread" : "Untitled thread");
}

/** A user's latest post or edit, if they have made one since that time. */
export function latestPostBy({ sql }: Repository, user: string, since: number): BlobRef | undefined {
  return sql.get(
    `SELECT rid, uuid AS hash FROM event JOIN blob ON rid = objid
      WHERE mtime >= ? AND type = 'f' AND user = ? ORDER BY mtime DESC LIMIT 1`,
    toJulian(since),
    user,
  );
}

/** Later Fossils close a post, and with it the replies below, by a tag. */
export function closedPosts({ sql }: Repository, { root, posts }: Thread): Set<Post> {
  const tagged = new Set(
    sql.column<number>(
      `SELECT fpid FROM forumpost CROSS JOIN tagxref ON rid = fpid
        WHERE froot = ? AND tagid = (SELECT tagid FROM tag WHERE tagname = 'closed') AND tagtype > 0`,
      root,
    ),
  );
  const closed = new Set<Post>();
  for (const post of posts) {
    if ((post.parent && closed.has(post.parent)) || post.versions.some(({ rid }) => tagged.has(rid))) {
      closed.add(post);
    }
  }
  return closed;
}

function gatherPosts(rows: readonly Row[]): Post[] {
  const posts: Post[] = [];
  const byVersion = new Map<number | null, Post>();
  for (const { rid, hash, previous, replyTo, mtime, user, visibility } of editsAfterOriginals(rows)) {
    const version = { rid, hash, date: fromJulian(mtime), user: user ?? "", visibility };
    let post = byVersion.get(previous);
    if (post === undefined) {
      const parent = byVersion.get(replyTo) ?? posts[0];
      post = { number: posts.length + 1, original: version, current: version, versions: [], parent };
      posts.push(post);
    }
    post.versions.push(version);
    post.current = version;
    byVersion.set(rid, post);
  }
  return posts;
}

/** Keeps the order, but for an edit that a wrong clock dated before the version that it replaces. */
function editsAfterOriginals(rows: readonly Row[]): Row[] {
  const pending = new Set<number | null>(rows.map(({ rid }) => rid));
  const waiting = new Map<number | null, Row[]>();
  const ordered: Row[] = [];
  for (const row of rows) {
    if (pending.has(row.previous)) {
      waiting.set(row.previous, [...(waiting.get(row.previous) ?? []), row]);
      continue;
    }
    const ready = [row];
    for (const next of ready) {
      ordered.push(next);
      pending.delete(next.rid);
      ready.push(...(waiting.get(next.rid) ?? []));
    }
  }
  return ordered;
}
