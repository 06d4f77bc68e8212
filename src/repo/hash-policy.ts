import type { HashAlgorithm } from "../format/hash.ts";
import type { Repository } from "./repository.ts";

/** The values of the setting `hash-policy`, in the order of their numbers. */
const POLICIES = ["sha1", "auto", "sha3", "sha3-only", "shun-sha1"] as const;
const SHA1_DIGITS = 40;

type Policy = (typeof POLICIES)[number];

/** The algorithm for new artifacts, and the other one if content that is already named by it is to be reused. */
export function hashAlgorithms(repo: Repository): { preferred: HashAlgorithm; accepted?: HashAlgorithm } {
  const policy = policyOf(repo);
  if (policy === "sha1" || policy === "auto") {
    return { preferred: "sha1", accepted: "sha3-256" };
  }
  return { preferred: "sha3-256", accepted: policy === "sha3" ? "sha1" : undefined };
}

/** Whether the repository refuses to store or send this artifact. */
export function isShunned(repo: Repository, hash: string): boolean {
  const isListed = repo.sql.value("SELECT 1 FROM shun WHERE uuid = ?", hash) !== undefined;
  return isListed || (hash.length === SHA1_DIGITS && shunsSha1(repo));
}

/** The same as an SQL condition on a column of hashes. */
export function notShunned(repo: Repository, column: string): string {
  const length = shunsSha1(repo) ? ` AND length(${column}) > ${SHA1_DIGITS}` : "";
  return `NOT EXISTS (SELECT 1 FROM shun WHERE shun.uuid = +${column})${length}`;
}

/** Under `auto`, the first SHA3 artifact to arrive moves the repository to SHA3. */
export function followHashOf(repo: Repository, hash: string): void {
  if (hash.length > SHA1_DIGITS && repo.config.text("hash-policy") === String(POLICIES.indexOf("auto"))) {
    repo.config.set("hash-policy", String(POLICIES.indexOf("sha3")));
  }
}

function shunsSha1({ config }: Repository): boolean {
  return POLICIES[config.number("hash-policy", -1)] === "shun-sha1";
}

function policyOf({ config, sql }: Repository): Policy {
  const stored = POLICIES[config.number("hash-policy", -1)];
  if (stored !== undefined) {
    return stored;
  }
  return sql.value("SELECT max(length(uuid)) FROM blob") === SHA1_DIGITS ? "auto" : "sha3";
}
