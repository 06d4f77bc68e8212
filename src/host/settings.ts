import type { SiteOptions } from "../pages/visit.ts";
import type { CacheLocation } from "../repo/cache.ts";

export const DEFAULT_TIMEOUT_SECONDS = 300;

export interface Redirect {
  /** A repository's path, or `*` for the fallback. */
  readonly repository: string;
  readonly url: string;
}

/** What to serve, from a control file or from the command line. Paths are absolute. */
export interface HostSettings {
  readonly repository?: string;
  readonly directory?: string;
  readonly redirects?: readonly Redirect[];
  readonly repolist?: boolean;
  readonly notfound?: string;
  /** A list of globs. */
  readonly files?: string;
  /** Standard error by default. */
  readonly errorlog?: string;
  readonly debuglog?: string;
  readonly nocompress?: boolean;
  readonly cache?: CacheLocation;
  /** The addresses and ranges whose forwarded headers count. */
  readonly trustProxy?: readonly string[];
  /** Read on each request, into `site.mainmenu`. */
  readonly menuFile?: string;
  readonly site: SiteOptions;
  /** What is wrong with the control file, for the error log. */
  readonly problems?: readonly string[];
}
