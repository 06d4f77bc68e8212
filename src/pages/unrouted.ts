// Where a path that no route claims may still lead.
import type { Request } from "../web/request.ts";
import type { Match } from "./route.ts";
import { findRoute } from "./routes.ts";
import type { Site } from "./visit.ts";

export function findOther(site: Site, request: Request): Match | undefined {
  return byAlias(site, request);
}

/** The setting `walias:/NAME` holds the path, and perhaps the query, that stands for `/NAME`. */
function byAlias({ repo }: Site, request: Request): Match | undefined {
  const [, first = "", ...rest] = request.path.split("/");
  const target = repo.config.text(`walias:/${first}`)?.trim();
  if (!target) {
    return undefined;
  }
  const [path = "", ...preset] = target.split("?");
  const query = [preset.join("?"), request.query].filter(Boolean).join("&");
  return findRoute({ ...request, path: [path.replace(/^\/?/, "/"), ...rest].join("/"), query });
}
