import { hexDigest } from "../runtime/bindings.ts";
import { crypto } from "../runtime/builtins.ts";

export type HashAlgorithm = "sha1" | "sha3-256";

export function digest(algorithm: HashAlgorithm | "md5" | "sha256", data: Uint8Array | string): string {
  return hexDigest(algorithm, data);
}

/** The algorithm that made an artifact's name, which its length tells. */
export function algorithmOf(hash: string): HashAlgorithm {
  return hash.length === 40 ? "sha1" : "sha3-256";
}

export function isHash(text: string): boolean {
  return (text.length === 40 || text.length === 64) && !/[^0-9a-f]/.test(text);
}

/** Whether text could be the start of a hash, in either case. */
export function isHashPrefix(text: string): boolean {
  return /^[0-9a-f]{4,64}$/i.test(text);
}

export function shortHash(hash: string): string {
  return hash.slice(0, 10);
}

export function randomHex(digits: number): string {
  return crypto()
    .randomBytes(Math.ceil(digits / 2))
    .toString("hex")
    .slice(0, digits);
}
