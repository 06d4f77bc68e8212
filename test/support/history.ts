import { commit } from "../../src/repo/commit.ts";
import { findCheckin, requireCheckin } from "../../src/repo/names.ts";
import { Sight } from "../../src/repo/sight.ts";
import { write } from "../../src/repo/write.ts";

/**
 * Makes a check-in and returns its `{ rid, hash }`.
 *
 * `files` maps each path to its text or bytes, to null to remove it, or to `{ content, permissions, oldPath }`. `parent`
 * and `merged` take any names of check-ins; the parent is by default the latest on `branch`, or else on trunk. `date`
 * is in milliseconds, or an ISO text. The other options are those of `commit`.
 */
export function checkIn(repo, { files = {}, parent, merged = [], date, private: isPrivate, ...options } = {}) {
  const sight = Sight.everything(repo);
  const hashOf = (name) => requireCheckin(repo, sight, name.hash ?? name).hash;
  const latestOn = (branch) => branch && findCheckin(repo, sight, branch)?.hash;
  const entries = Object.entries(files);
  const checkin = {
    comment: "A change",
    user: "alice",
    parent: parent ? hashOf(parent) : (latestOn(options.branch) ?? latestOn(repo.config.mainBranch)),
    merged: merged.map(hashOf),
    date: typeof date === "string" ? Date.parse(date) : date,
    changed: entries.filter(([, file]) => file !== null).map(([path, file]) => changeOf(path, file)),
    removed: entries.filter(([, file]) => file === null).map(([path]) => path),
    isPrivate,
    ...options,
  };
  return write(repo, { login: checkin.user }, (writer) => commit(writer, checkin));
}

/** Adds an artifact of any kind, by alice and dated now unless it says otherwise. */
export function addArtifact(repo, fields, visibility = "public") {
  const artifact = { date: Date.now(), user: "alice", parents: [], tags: [], ...fields };
  return write(repo, { login: artifact.user }, (writer) => writer.addArtifact(artifact, visibility));
}

function changeOf(path, file) {
  const { content, ...rest } = typeof file === "string" || Buffer.isBuffer(file) ? { content: file } : file;
  return { path, content: content === undefined ? undefined : Buffer.from(content), ...rest };
}
