// Gives the links of a draft their addresses, for one reader at one mount point.
import { escapeHtml } from "../format/html.ts";
import { encodePath } from "../web/urls.ts";
import type { LinkContext } from "./context.ts";
import type { LinkSyntax } from "./marks.ts";
import { attributeOf, unescapeHtml } from "./tags.ts";
import { resolveTarget } from "./targets.ts";

/** What stands before and after a link's label. Without `after`, the label is left out. */
interface Wrapping {
  readonly before: string;
  readonly after?: string;
}

/** A link's opening tag, with its label and end if the label is plain; a link's end; or a tag that embeds a file. */
const LINKING_TAG = /(<a(?: [^<>]*)?>)([^<]*<\/a>)?|<\/a>|<(?:img|source|track|audio|video) [^<>]*>/g;

export function bindLinks(html: string, context: LinkContext): string {
  const endings: string[] = [];
  return html.replace(LINKING_TAG, (whole, tag?: string, rest?: string) => {
    if (tag === undefined) {
      return whole === "</a>" ? (endings.pop() ?? whole) : withLocations(whole, context);
    }
    const { before, after } = tag.includes(' data-link="')
      ? wrap(tag, context)
      : { before: withLocations(tag, context), after: "</a>" };
    if (rest === undefined) {
      endings.push(after ?? "");
      return before;
    }
    return after === undefined ? before : before + rest.slice(0, -"</a>".length) + after;
  });
}

function withLocations(tag: string, context: LinkContext): string {
  return tag.replace(/ ([\w:-]+)="([^"]*)"/g, (pair, name: string, value: string) => {
    const isAddress = name === "href" || name === "src" || name === "poster";
    return isAddress ? ` ${name}="${escapeHtml(locate(unescapeHtml(value), name !== "href", context))}"` : pair;
  });
}

function wrap(tag: string, context: LinkContext): Wrapping {
  const syntax = attributeOf(tag, "data-link") as LinkSyntax;
  const written = attributeOf(tag, "data-target") ?? "";
  // Markdown has encoded its paths already.
  const target = (written.startsWith("/") && attributeOf(tag, "href")) || written;
  const destination = resolveTarget(syntax, target, context);
  const title = attributeOf(tag, "title");
  const anchor = (href: string | undefined, more = title ? ` title="${escapeHtml(title)}"` : ""): string =>
    `<a${href === undefined ? "" : ` href="${escapeHtml(locate(href, false, context))}"`}${more}>`;

  switch (destination.kind) {
    case "url":
      return { before: anchor(destination.href), after: "</a>" };
    case "missing page":
      return { before: anchor(destination.href, ' class="missing" title="This page does not exist"'), after: "</a>" };
    case "artifact":
    case "ticket":
      return { before: `${anchor(destination.href)}[`, after: "]</a>" };
    case "closed ticket":
      return { before: `${anchor(destination.href)}<span class="wikiTagCancelled">[`, after: "]</span></a>" };
  }
  if (syntax === "markdown") {
    // The address is the one that the sanitiser passed, if it did.
    const isLink = destination.kind === "none";
    return isLink ? { before: anchor(attributeOf(tag, "href")), after: "</a>" } : { before: "", after: "" };
  }
  const [start, end] = syntax === "comment" ? ["[", "]"] : ['<span class="brokenlink">[', "]</span>"];
  const typed = start + escapeHtml(target);
  return attributeOf(tag, "data-bare") ? { before: typed + end } : { before: `${typed}|`, after: end };
}

/** Makes an address independent of the page's `<base href>`, and of where a file is being shown. */
function locate(address: string, isResource: boolean, { urls, self, file }: LinkContext): string {
  if (address.startsWith("#")) {
    return self + address;
  }
  const isRooted = /^\/(?!\/)/.test(address);
  const needsMount = isResource && isRooted && !address.startsWith(`${urls.mount}/`);
  const mounted = needsMount ? urls.mount + address : address;
  if (file === undefined) {
    return mounted;
  }
  const expanded = expandVariables(mounted, urls.mount, file.version);
  const isRelative = !/^(?:[a-z][a-z0-9+.-]*:|[/\\]|$)/i.test(expanded.trim());
  return isRelative ? besideFile(expanded, urls.mount, file) : expanded;
}

/** `$ROOT/` at the start, and `/doc/$CURRENT/` anywhere. */
export function expandVariables(address: string, mount: string, version: string): string {
  return address
    .replace(/^\$ROOT(?=\/|$)/, () => mount)
    .replace("/doc/$CURRENT/", () => `/doc/${encodePath(version)}/`);
}

function besideFile(address: string, mount: string, { version, path }: NonNullable<LinkContext["file"]>): string {
  // The version counts as one step of `..`, even if its name has slashes.
  const base = `http://site.invalid${mount}/doc/$CURRENT/${encodePath(path)}`;
  const url = URL.parse(address, base);
  return url?.host === "site.invalid" ? expandVariables(url.pathname + url.search + url.hash, mount, version) : address;
}
