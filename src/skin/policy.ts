import { randomHex } from "../format/hash.ts";
import type { Repository } from "../repo/repository.ts";

const NONCE_DIGITS = 48;

export function newNonce(): string {
  return randomHex(NONCE_DIGITS);
}

/** The `default-csp` setting, or the policy that Fossil documents. That one names a nonce only if it is given one. */
export function contentSecurityPolicy(repo: Repository | undefined, nonce?: string): string {
  // A header holds one line of ASCII, and the setting is typed into a text area.
  const stored = repo?.config
    .text("default-csp")
    ?.replace(/[^!-~]+/g, " ")
    .trim();
  if (stored) {
    return stored.replaceAll("$nonce", () => nonce ?? newNonce());
  }
  const scripts = nonce === undefined ? "'self'" : `'self' 'nonce-${nonce}'`;
  return `default-src 'self' data:; script-src ${scripts}; style-src 'self' 'unsafe-inline'; img-src * data:`;
}

/** For every reply that a browser may show as a document. */
export function securityHeaders(repo: Repository | undefined, nonce?: string): Record<string, string> {
  return { "content-security-policy": contentSecurityPolicy(repo, nonce), "x-frame-options": "SAMEORIGIN" };
}
