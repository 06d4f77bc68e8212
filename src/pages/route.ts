import type { Capability } from "../auth/capabilities.ts";
import type { Page } from "../skin/page.ts";
import type { Request } from "../web/request.ts";
import type { Response } from "../web/response.ts";
import type { Failure } from "../web/status.ts";
import type { Visit } from "./visit.ts";

export type Reply = Page | Response;

/** Synchronous wherever it can be, because only then can the time limit stop it cheaply. */
export type Handler = (visit: Visit) => Reply | Promise<Reply>;

/** A handler whose file is loaded when a request first needs it. */
export type LazyHandler = () => Promise<Handler>;

/** One capability, or any one of several. */
export type Needs = Capability | readonly Capability[] | "nothing";

export interface Route {
  /** Matches this path and those below it. The longest match wins. */
  readonly path: string;
  /** Narrows what the path matches. A request that it declines goes to the route with the next longest path. */
  readonly accepts?: (request: Request) => boolean;
  readonly needs: Needs;
  /** What a POST needs as well. Every POST must also come from this site. */
  readonly postNeeds?: Needs;
  readonly get?: LazyHandler;
  readonly post?: LazyHandler;
  /** For routes that programs call: how to report a failure, in place of a page or the way to the login form. */
  readonly fail?: (failure: Failure, error: unknown) => Response;
  /** The reply to a GET depends on more than the URL, the visitor and the repository's content: never keep it. */
  readonly isVolatile?: boolean;
}

export interface Match {
  readonly route: Route;
  /** The request that the route sees, which an alias may have rewritten. */
  readonly request: Request;
  /** What is left of the path after the route's own. */
  readonly rest: string;
}

/** Fields that any form may carry to log in as it is posted. The page for a refused form adds them. */
export const RESEND_LOGIN = "login-name";
export const RESEND_PASSWORD = "login-password";

/** `const history = lazy(() => import("./history.ts"))`, and then `get: history("showHistory")`. */
export function lazy<Exports>(load: () => Promise<Exports>): (name: HandlerName<Exports>) => LazyHandler {
  return (name) => async () => (await load())[name] as Handler;
}

type HandlerName<Exports> = { [Name in keyof Exports]: Exports[Name] extends Handler ? Name : never }[keyof Exports];
