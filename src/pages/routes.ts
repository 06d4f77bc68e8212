import type { Repository } from "../repo/repository.ts";
import { isSync, type Request } from "../web/request.ts";
import { assetRoutes } from "./assets/routes.ts";
import { attachmentRoutes } from "./attachments/routes.ts";
import { codeRoutes } from "./code/routes.ts";
import { docRoutes } from "./doc/routes.ts";
import { extensionRoutes } from "./extensions/routes.ts";
import { fallbackRoutes } from "./fallback/routes.ts";
import { fileeditRoutes } from "./fileedit/routes.ts";
import { forumRoutes } from "./forum/routes.ts";
import { loginRoutes } from "./login/routes.ts";
import { moderationRoutes } from "./moderation/routes.ts";
import type { Match, Route } from "./route.ts";
import { searchRoutes } from "./search/routes.ts";
import { setupRoutes } from "./setup/routes.ts";
import { syncRoute } from "./sync/routes.ts";
import { technoteRoutes } from "./technotes/routes.ts";
import { ticketRoutes } from "./tickets/routes.ts";
import { timelineRoutes } from "./timeline/routes.ts";
import { wikiRoutes } from "./wiki/routes.ts";
import { wikiApiRoutes } from "./wiki-api/routes.ts";

export const routes: readonly Route[] = [
  ...assetRoutes,
  ...attachmentRoutes,
  ...codeRoutes,
  ...docRoutes,
  ...extensionRoutes,
  ...fallbackRoutes,
  ...fileeditRoutes,
  ...forumRoutes,
  ...loginRoutes,
  ...moderationRoutes,
  ...searchRoutes,
  ...setupRoutes,
  syncRoute,
  ...technoteRoutes,
  ...ticketRoutes,
  ...timelineRoutes,
  ...wikiRoutes,
  ...wikiApiRoutes,
];

const byPath = new Map(routes.map((route) => [route.path, route]));
const deepest = Math.max(...routes.map((route) => route.path.split("/").length));

/** The route with the longest path that fits. */
export function findRoute(request: Request): Match | undefined {
  if (isSync(request)) {
    return { route: syncRoute, request, rest: "" };
  }
  const segments = (request.path || "/").split("/");
  for (let depth = Math.min(segments.length, deepest); depth > 1; depth--) {
    const route = byPath.get(segments.slice(0, depth).join("/"));
    if (route !== undefined && (route.accepts?.(request) ?? true)) {
      return { route, request, rest: segments.slice(depth).join("/") };
    }
  }
  return undefined;
}

/** The setting `walias:/NAME` holds the path, and perhaps the query, that stands for `/NAME`. */
export function findAlias(repo: Repository, request: Request): Match | undefined {
  const [, first = "", ...rest] = request.path.split("/");
  const target = repo.config.text(`walias:/${first}`)?.trim();
  if (!target) {
    return undefined;
  }
  const [path = "", ...preset] = target.split("?");
  const query = [preset.join("?"), request.query].filter(Boolean).join("&");
  return findRoute({ ...request, path: [path.replace(/^\/?/, "/"), ...rest].join("/"), query });
}
