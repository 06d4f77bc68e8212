// The one place where a failure inside a repository's site becomes a reply.
import type { Visitor } from "../auth/visitor.ts";
import { Denied, describeError, Unauthenticated } from "../format/errors.ts";
import { html } from "../format/html.ts";
import { explainSqliteError } from "../repo/sqlite-errors.ts";
import { failurePage } from "../web/failure-page.ts";
import type { Params } from "../web/params.ts";
import type { Request } from "../web/request.ts";
import { type Response, redirect, withHeaders } from "../web/response.ts";
import { failureOf } from "../web/status.ts";
import { requestTarget, Urls } from "../web/urls.ts";
import { finish } from "./finish.ts";
import { notice } from "./parts.ts";
import { resendForm } from "./resend-form.ts";
import type { Route } from "./route.ts";
import type { Site } from "./visit.ts";

/** As much as was known of the request when it failed. */
export interface Attempt {
  readonly site: Site;
  readonly request: Request;
  readonly route: Route | undefined;
  readonly params: Params;
  readonly visitor: Visitor;
}

export function refuse(thrown: unknown, attempt: Attempt): Response {
  const { site, request, route, visitor } = attempt;
  const error = explainSqliteError(thrown, site.repo.path);
  const wantsLogin = error instanceof Denied && visitor.login === undefined && request.method !== "POST";
  if (wantsLogin && route?.fail === undefined) {
    return redirect(Urls.of(request).to("/login", { g: requestTarget(request).slice(1) }));
  }
  site.log(describeError(error));
  const response = route?.fail?.(failureOf(error), error) ?? explain(error, attempt);
  const isBasic = error instanceof Unauthenticated && request.headers.authorization !== undefined;
  return isBasic ? withHeaders(response, { "www-authenticate": 'Basic realm="Shale", charset="UTF-8"' }) : response;
}

function explain(error: unknown, attempt: Attempt): Response {
  const { site, request, visitor } = attempt;
  const failure = failureOf(error);
  const urls = Urls.of(request);
  const login = urls.to("/login", { g: requestTarget(request).slice(1) });
  const next =
    request.method === "POST"
      ? resendForm(error, attempt)
      : html`<p class="button-row"><a class="button" href="${urls.to("/")}">Go to the home page</a>
          ${error instanceof Denied && html`<a class="button" href="${login}">Log in as someone else</a>`}</p>`;
  const page = { title: failure.title, status: failure.status, body: html`${notice("error", failure.message)}${next}` };
  try {
    return finish(page, { ...site, request, visitor });
  } catch {
    // The skin is read from the same file, which may be the very thing that failed.
    return failurePage(failure, next);
  }
}
