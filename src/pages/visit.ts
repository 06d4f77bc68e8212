import type { IdentifyOptions } from "../auth/identify.ts";
import type { Visitor } from "../auth/visitor.ts";
import type { Site as ModuleSite } from "../modules/api.d.ts";
import type { Additions } from "../modules/registry.ts";
import type { Repository } from "../repo/repository.ts";
import type { Sight } from "../repo/sight.ts";
import type { Sender } from "../repo/write.ts";
import type { SkinOptions } from "../skin/dress.ts";
import type { Params } from "../web/params.ts";
import type { Request } from "../web/request.ts";
import type { Urls } from "../web/urls.ts";
import type { ModuleHooks } from "./extensions/module-hooks.ts";
import type { Match } from "./route.ts";

/** What the control file or the command line says about serving a repository. */
export interface SiteOptions extends SkinOptions, IdentifyOptions {
  /** Never redirect to HTTPS. */
  readonly nossl?: boolean;
  /** The root of the working copy that `/doc/ckout` shows. */
  readonly checkout?: string;
  /** The folder behind `/ext`. */
  readonly extroot?: string;
  /** The folder of JavaScript modules. */
  readonly modules?: string;
  /** The path of stock Fossil, for the pages that are handed to it. */
  readonly fallback?: string;
  /** In seconds; 0 or absent for none. */
  readonly timeout?: number;
  /** The variables from `setenv:` and `HOME:`. */
  readonly environment?: Readonly<Record<string, string>>;
}

/** What the modules of `modules:` add to a site. */
export interface Modules {
  readonly added: readonly Additions[];
  /** Whether a macro or renderer has run for this request. What it made may depend on anything, so is not kept. */
  readonly hasRun: boolean;
  findRoute(request: Request): Match | undefined;
  hooksFor(visit: Visit): ModuleHooks;
  /** Runs a macro or renderer of one module, within its time. */
  call<T>(visit: Visit, module: string, work: (site: ModuleSite) => T): T;
}

/** One repository, as a host serves it. */
export interface Site {
  readonly repo: Repository;
  readonly options: SiteOptions;
  readonly modules?: Modules;
  /** Writes to the host's error log. */
  log(message: string): void;
  /** Runs synchronous work, and stops it with an error when the request's time is up. */
  guard<T>(work: () => T): T;
}

/** All that a handler knows of one request. */
export interface Visit extends Site {
  readonly request: Request;
  /** The path after the route's own is the parameter `name`, as in Fossil. */
  readonly params: Params;
  readonly urls: Urls;
  readonly visitor: Visitor;
  readonly sight: Sight;
  /** For `write`. */
  readonly sender: Sender;
  readonly wikiHooks?: ModuleHooks;
}

/** How long a host's program or module may take: a little less than the request, so that the error can name it. */
export function secondsAllowed({ options: { timeout = 0 } }: Site): number {
  return Math.max(timeout - 0.25, timeout / 2);
}
