import { type Html, html } from "../format/html.ts";
import { requestTarget, Urls } from "../web/urls.ts";
import type { SkinContext } from "./context.ts";
import { Rights } from "./menu.ts";
import type { Link, Page } from "./page.ts";
import { newNonce } from "./policy.ts";
import type { Skin } from "./skin.ts";

/** One page on its way through a skin: what the templates can read, and what they can add. */
export class Dressing {
  readonly urls: Urls;
  readonly rights: Rights;
  readonly actions: Link[];
  readonly scripts: Set<string>;
  /** Set once something asks for it. A reply without one can be shared between requests. */
  usedNonce: string | undefined;
  /** Whether the skin has read the clock or asked for a random number. */
  isVolatile = false;
  private query: URLSearchParams | undefined;

  constructor(
    readonly page: Page,
    readonly skin: Skin,
    readonly context: SkinContext,
  ) {
    this.urls = Urls.of(context.request);
    this.rights = new Rights(context);
    this.actions = [...(page.actions ?? [])];
    this.scripts = new Set(page.scripts);
    this.usedNonce = page.nonce;
  }

  nonce(): string {
    this.usedNonce ??= newNonce();
    return this.usedNonce;
  }

  /** The query alone: a skin sees neither cookies nor posted fields, which may hold secrets. */
  get parameters(): URLSearchParams {
    this.query ??= new URLSearchParams(this.context.request.query);
    return this.query;
  }

  /** What relative links resolve against: a path and query below the mount point. */
  get base(): string {
    return this.page.base ?? (requestTarget(this.context.request) || "/");
  }

  /** The first segment of the path, reduced to what is safe in a class name. */
  get pageName(): string {
    return /^\/([\w.-]*)/.exec(this.context.request.path)?.[1] ?? "";
  }

  /** The path of a missing page is the visitor's invention, and must not choose a class. */
  get feature(): string {
    return this.page.feature ?? (this.page.status === 404 ? "not-found" : this.pageName);
  }

  get breadcrumbs(): Html | undefined {
    const links = this.page.breadcrumbs?.map(({ href, label }) => html`<a href="${href}">${label}</a> `);
    return links?.length ? html`<nav class="breadcrumbs" aria-label="Breadcrumbs">${links}</nav>` : undefined;
  }

  get projectName(): string {
    return this.context.repo?.config.projectName ?? "Shale";
  }
}
