import { identify } from "../auth/identify.ts";
import { Visitor } from "../auth/visitor.ts";
import { describeError, NotFound } from "../format/errors.ts";
import { html } from "../format/html.ts";
import { Sight } from "../repo/sight.ts";
import { explainSqliteError } from "../repo/sqlite-errors.ts";
import { dress } from "../skin/dress.ts";
import { readParams } from "../web/form.ts";
import { requireSameOrigin } from "../web/origin.ts";
import type { Request } from "../web/request.ts";
import { type Response, respond, TEXT_TYPE, withHeaders } from "../web/response.ts";
import { failureOf } from "../web/status.ts";
import { Urls } from "../web/urls.ts";
import type { Needs, Reply } from "./route.ts";
import { findRoute } from "./routes.ts";
import type { Site, Visit } from "./visit.ts";

/** Answers one request to one repository. Every failure becomes a reply. */
export async function dispatch(site: Site, request: Request): Promise<Response> {
  const { repo } = site;
  const match = findRoute(request.path);
  let visitor = new Visitor(undefined, "");
  const finish = (reply: Reply): Response => ("title" in reply ? dress(reply, { ...site, request, visitor }) : reply);
  try {
    visitor = identify(repo, request, site.options);
    if (match === undefined) {
      throw new NotFound("There is no such page.");
    }
    const { route, rest } = match;
    const isPost = request.method === "POST";
    const load = isPost ? route.post : route.get;
    if (load === undefined) {
      return withHeaders(respond("Method not allowed\n", TEXT_TYPE, 405), { allow: isPost ? "GET, HEAD" : "POST" });
    }
    enforce(visitor, route.needs);
    if (isPost) {
      requireSameOrigin(request);
      enforce(visitor, route.postNeeds ?? "nothing");
    }
    const visit: Visit = {
      ...site,
      request,
      params: await readParams(request, rest === "" ? [] : [["name", rest]]),
      urls: Urls.of(request),
      visitor,
      sight: Sight.of(repo, visitor),
      sender: { login: visitor.login, address: request.remoteAddress },
    };
    const handler = await load();
    return finish(await site.guard(() => handler(visit)));
  } catch (thrown) {
    const error = explainSqliteError(thrown, repo.path);
    const failure = failureOf(error);
    site.log(describeError(error));
    const page = { title: failure.title, status: failure.status, body: html`<p>${failure.message}</p>` };
    return match?.route.fail?.(failure, error) ?? finish(page);
  }
}

function enforce(visitor: Visitor, needs: Needs): void {
  if (needs !== "nothing") {
    visitor.require(...[needs].flat());
  }
}
