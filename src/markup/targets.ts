// Where a link leads: Fossil's table of link targets.
import { isHashPrefix } from "../format/hash.ts";
import { MAX_PAGE_NAME_BYTES } from "../format/limits.ts";
import type { LinkContext } from "./context.ts";
import type { LinkSyntax } from "./marks.ts";

export type Destination =
  | { readonly kind: "url" | "missing page" | "artifact" | "ticket" | "closed ticket"; readonly href: string }
  | { readonly kind: "unknown hash" | "none" };

/** Whether a target is used as it stands, but for the mount point. */
export function isUrl(target: string): boolean {
  return /^(?:https?:|ftp:|mailto:|\.{0,2}\/|#)/i.test(target);
}

export function isPageName(name: string): boolean {
  return (
    /^[^\0- ](?:[^\0- ]| (?=[^ ]))*$/.test(name.slice(0, 2 * MAX_PAGE_NAME_BYTES)) &&
    Buffer.byteLength(name) <= MAX_PAGE_NAME_BYTES
  );
}

/** `Page#section` as its two parts. The `#` of `C#` starts no fragment. */
export function splitFragment(target: string): [name: string, fragment: string] {
  const index = target.lastIndexOf("#");
  const hasFragment = index > 0 && /^#\S/.test(target.slice(index));
  return hasFragment ? [target.slice(0, index), target.slice(index)] : [target, ""];
}

export function decodeTarget(target: string): string {
  try {
    return decodeURIComponent(target);
  } catch {
    return target;
  }
}

export function resolveTarget(syntax: LinkSyntax, target: string, context: LinkContext): Destination {
  const { urls } = context;
  if (isUrl(target)) {
    return { kind: "url", href: /^\/(?!\/)/.test(target) ? urls.mount + target : target };
  }
  if (syntax !== "page" && isHashPrefix(target)) {
    const kind = context.findHash(target.toLowerCase());
    return kind === undefined ? { kind: "unknown hash" } : { kind, href: urls.info(target) };
  }
  const foreign = interwikiUrl(target, context);
  if (foreign !== undefined) {
    return { kind: "url", href: foreign };
  }
  const name = target.replace(/^wiki:/, "");
  const existing = existingPage(name, context) ?? existingPage(decodeTarget(name), context);
  if (existing !== undefined) {
    return { kind: "url", href: existing };
  }
  const isSpaced =
    syntax === "markdown" && context.file === undefined && /^[^/?]* [^/?]*$(?<!\.\w+)/.test(name.slice(0, 200));
  const [page, fragment] = splitFragment(syntax === "markdown" ? decodeTarget(name) : name);
  if ((syntax === "wiki" || syntax === "page" || name !== target || isSpaced) && isPageName(page)) {
    return { kind: context.hasPage(page) === false ? "missing page" : "url", href: urls.wiki(page) + fragment };
  }
  const isDate = /^\d{4}-\d\d-\d\d(?:[ T][\d:.]+Z?)?$/.test(target) && !Number.isNaN(Date.parse(target.slice(0, 10)));
  return isDate ? { kind: "url", href: urls.to("/timeline", { c: target }) } : { kind: "none" };
}

function existingPage(target: string, context: LinkContext): string | undefined {
  for (const [name, fragment] of [[target, ""], splitFragment(target)] as const) {
    if (isPageName(name) && context.hasPage(name)) {
      return context.urls.wiki(name) + fragment;
    }
  }
  return undefined;
}

function interwikiUrl(target: string, context: LinkContext): string | undefined {
  const [, code, rest = ""] = /^([a-z0-9]+):(.*)$/is.exec(target) ?? [];
  const setting = code === undefined || code === "wiki" ? undefined : context.interwiki(code.toLowerCase());
  if (setting === undefined) {
    return undefined;
  }
  let fields: Record<string, unknown>;
  try {
    fields = JSON.parse(setting) ?? {};
  } catch {
    return undefined;
  }
  const { base } = fields;
  const isPath = rest === "" || rest.startsWith("/");
  const infix = isPath ? "" : fields[/^[0-9a-f]{4,}$/i.test(rest) ? "hash" : "wiki"] || undefined;
  return typeof base === "string" && isUrl(base) && typeof infix === "string" ? base + infix + rest : undefined;
}
