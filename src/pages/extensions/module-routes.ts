// A module's routes, as entries of the route table, so that the same checks guard them.
import { type Capability, LETTERS } from "../../auth/capabilities.ts";
import { NotFound } from "../../format/errors.ts";
import { type Content, html } from "../../format/html.ts";
import { contentTypeOf } from "../../format/mime.ts";
import type * as Api from "../../modules/api.d.ts";
import { awaitModule } from "../../modules/call.ts";
import type { Additions } from "../../modules/registry.ts";
import { securityHeaders } from "../../skin/policy.ts";
import { contentType, isSync, type Request } from "../../web/request.ts";
import { json, redirect, respond, withHeaders } from "../../web/response.ts";
import { failAsJson } from "../editor/routes.ts";
import { withMessage } from "../message.ts";
import type { LazyHandler, Match, Needs, Reply, Route } from "../route.ts";
import { secondsAllowed, type Visit } from "../visit.ts";
import { readJson } from "../wiki-api/body.ts";
import { moduleSite } from "./module-site.ts";

/** The longest path that fits wins. */
export function findModuleRoute(modules: readonly Additions[], request: Request): Match | undefined {
  const [found] = modules
    .flatMap(({ module, routes }) => routes.map((route) => ({ module, route })))
    .filter(({ route }) => `${request.path}/`.startsWith(`${route.path}/`))
    .sort((a, b) => b.route.path.length - a.route.path.length);
  return found && !isSync(request) ? { route: adapt(found.module, found.route), request, rest: "" } : undefined;
}

function adapt(module: string, route: Api.Route): Route {
  const wrap = (handler: Api.Handler | undefined): LazyHandler | undefined =>
    handler &&
    (async () => (visit) =>
      awaitModule({ module, seconds: secondsAllowed(visit), repo: visit.repo }, async () =>
        replyOf(await handler(requestOf(visit, route), moduleSite(visit, module)), visit),
      ));
  return {
    path: route.path,
    needs: needsOf(route.needs),
    postNeeds: needsOf(route.postNeeds ?? "*"),
    get: wrap(route.get),
    post: wrap(route.post),
    fail: route.json ? failAsJson : undefined,
    isVolatile: true,
  };
}

function needsOf(letters: Api.Needs): Needs {
  const capabilities = Object.keys(LETTERS) as Capability[];
  return letters === "*" ? "nothing" : capabilities.filter((capability) => letters.includes(LETTERS[capability]));
}

function requestOf({ request, params }: Visit, route: Api.Route): Api.RouteRequest {
  const rest = request.path.slice(route.path.length + 1);
  const hasJson = request.method === "POST" && contentType(request) === "application/json";
  return { rest, params: new URLSearchParams(params.entries()), json: hasJson ? readJson(request) : undefined };
}

function replyOf(reply: Api.Reply | undefined, visit: Visit): Reply {
  if (reply === undefined) {
    throw new NotFound("There is nothing at this address.");
  }
  if ("redirect" in reply) {
    const response = redirect(reply.redirect, 303);
    return reply.message === undefined ? response : withMessage(response, visit, "success", reply.message);
  }
  const { status = 200 } = reply;
  if (!Number.isInteger(status) || status < 200 || status > 599) {
    throw new TypeError(`${status} is not an HTTP status`);
  }
  if ("json" in reply) {
    return json(reply.json, status);
  }
  if ("content" in reply) {
    return withHeaders(
      respond(Buffer.from(reply.content), contentTypeOf(reply.type), status),
      securityHeaders(visit.repo),
    );
  }
  if (typeof reply.title !== "string") {
    throw new TypeError("a handler must return {title, body}, {json}, {content, type} or {redirect}");
  }
  return { title: reply.title, body: html`${reply.body as Content}`, status };
}
