import { identify, visitorOf } from "../auth/identify.ts";
import { Visitor } from "../auth/visitor.ts";
import { NotFound } from "../format/errors.ts";
import { Sight } from "../repo/sight.ts";
import { readParams } from "../web/form.ts";
import { requireSameOrigin } from "../web/origin.ts";
import { Params } from "../web/params.ts";
import type { Request } from "../web/request.ts";
import { type Response, redirect, respond, TEXT_TYPE, withCookies, withHeaders } from "../web/response.ts";
import { requestTarget, Urls } from "../web/urls.ts";
import { finish } from "./finish.ts";
import { type Needs, RESEND_LOGIN, RESEND_PASSWORD, type Route } from "./route.ts";
import { findAlias, findRoute } from "./routes.ts";
import { withSkinMarkup } from "./skin-markup.ts";
import type { Site, Visit } from "./visit.ts";

/** Answers one request to one repository. Every failure becomes a reply. */
export async function dispatch(given: Site, received: Request): Promise<Response> {
  const site = await withModules(given);
  const { repo } = site;
  let request = received;
  let route: Route | undefined;
  let params = new Params(new URLSearchParams());
  let visitor = new Visitor(undefined, "");
  let cookie: string | undefined;
  let response: Response;
  try {
    if (needsHttps(site, request)) {
      return redirect(`https://${request.host.replace(/:\d+$/, "")}${request.mount}${requestTarget(request)}`, 301);
    }
    const match = site.modules?.findRoute(request) ?? findRoute(request) ?? findAlias(repo, request);
    route = match?.route;
    request = match?.request ?? request;
    params = await readParams(request, match?.rest ? [["name", match.rest]] : []);
    visitor = identify(repo, request, site.options, route?.fail !== undefined);
    if (route === undefined) {
      throw new NotFound("There is no such page.");
    }
    if (request.method === "POST") {
      requireSameOrigin(request);
      ({ visitor, cookie } = (await signInWithForm(site, request, params)) ?? { visitor, cookie });
    }
    response = await run(route, await withSkinMarkup(makeVisit(site, request, params, visitor)));
  } catch (error) {
    response = (await import("./refusal.ts")).refuse(error, { site, request, route, params, visitor });
  }
  const isRepeatable = request.method !== "POST" && !route?.isVolatile && !site.modules?.hasRun;
  const validUntil = isRepeatable ? visitor.validUntil : undefined;
  return keepPrivate({ ...(cookie === undefined ? response : withCookies(response, cookie)), validUntil }, visitor);
}

async function run(route: Route, visit: Visit): Promise<Response> {
  const { method } = visit.request;
  const load = method === "POST" ? route.post : method === "GET" || method === "HEAD" ? route.get : undefined;
  if (load === undefined) {
    return methodNotAllowed(route, method);
  }
  enforce(visit.visitor, route.needs);
  if (method === "POST") {
    enforce(visit.visitor, route.postNeeds ?? "nothing");
  }
  const handler = await load();
  const response = await visit.guard(() => {
    const reply = handler(visit);
    return reply instanceof Promise ? reply.then((made) => finish(made, visit)) : finish(reply, visit);
  });
  await visit.wikiHooks?.settle();
  return response;
}

function makeVisit(site: Site, request: Request, params: Params, visitor: Visitor): Visit {
  const sender = { login: visitor.login, address: request.remoteAddress };
  const sight = Sight.of(site.repo, visitor);
  const visit = { ...site, request, params, urls: Urls.of(request), visitor, sight, sender };
  return site.modules === undefined ? visit : { ...visit, wikiHooks: site.modules.hooksFor(visit) };
}

async function withModules(site: Site): Promise<Site> {
  const folder = site.options.modules;
  return folder === undefined ? site : (await import("./extensions/with-modules.ts")).withModules(site, folder);
}

function enforce(visitor: Visitor, needs: Needs): void {
  if (needs !== "nothing") {
    visitor.require(...[needs].flat());
  }
}

function methodNotAllowed(route: Route, method: string): Response {
  const allow = [route.get && "GET, HEAD", route.post && "POST"].filter(Boolean).join(", ");
  const failure = { status: 405, title: "Method not allowed", message: `This address takes ${allow}, not ${method}.` };
  const response = route.fail?.(failure, undefined) ?? respond(`${failure.message}\n`, TEXT_TYPE, failure.status);
  return withHeaders(response, { allow });
}

/** A form that was refused for want of a login comes back with a name and password added. */
async function signInWithForm(
  { repo }: Site,
  request: Request,
  params: Params,
): Promise<{ visitor: Visitor; cookie: string } | undefined> {
  const name = params.optional(RESEND_LOGIN);
  if (name === undefined) {
    return undefined;
  }
  const { signIn } = await import("../auth/login.ts");
  const { login, cookie } = signIn(repo, request, name, params.get(RESEND_PASSWORD) ?? "");
  return { visitor: visitorOf(repo, request, { login }), cookie };
}

/** The setting `redirect-to-https` is 1 for the login page and 2 for every page. A redirect would lose a POST's body. */
function needsHttps({ repo, options }: Site, request: Request): boolean {
  if (request.scheme === "https" || request.method === "POST" || options.nossl || options.localauth === "always") {
    return false;
  }
  return repo.config.number("redirect-to-https", 0) >= (request.path === "/login" ? 1 : 2);
}

function keepPrivate(response: Response, visitor: Visitor): Response {
  const isShareable = visitor.login === undefined || "cache-control" in response.headers;
  return isShareable ? response : withHeaders(response, { "cache-control": "private, no-cache" });
}
