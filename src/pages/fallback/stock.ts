import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Denied, Misconfigured, NotFound } from "../../format/errors.ts";
import { EVENT_TYPES, listEvents } from "../../repo/events.ts";
import type { Response } from "../../web/response.ts";
import { encodePath } from "../../web/urls.ts";
import { runCgiProgram } from "../extensions/cgi-program.ts";
import { readableTypes } from "../timeline/kinds.ts";
import type { Visit } from "../visit.ts";

/** Stock's own style sheet and scripts are served below this path, since ours have their usual ones. */
const ASSET_PREFIX = "/stock";

export async function handOver(visit: Visit): Promise<Response> {
  const response = await askStock(visit, visit.request.path);
  if (!response.headers["content-type"]?.startsWith("text/html")) {
    return response;
  }
  let page = response.body.toString();
  for (const asset of ["/style.css", "/builtin"]) {
    for (const opening of ['href="', 'src="', "src='"]) {
      const site = opening + visit.urls.mount;
      page = page.replaceAll(site + asset, () => site + ASSET_PREFIX + asset);
    }
  }
  return { ...response, body: page };
}

/** For a page that can show artifacts, as a report can: it is any SQL that its author wrote. */
export function handOverArtifacts(visit: Visit): Promise<Response> {
  requireFullSight(visit);
  return handOver(visit);
}

/** With `chat-timeline-user`, Fossil announces every new artifact in the chat. */
export function handOverChat(visit: Visit): Promise<Response> {
  if (visit.repo.config.text("chat-timeline-user")) {
    requireFullSight(visit);
  }
  return handOver(visit);
}

export function sendStockAsset(visit: Visit): Promise<Response> {
  return askStock(visit, visit.request.path.slice(ASSET_PREFIX.length));
}

function requireFullSight({ repo, sight, visitor, options }: Visit): void {
  if (options.fallback === undefined) {
    return;
  }
  const readable = readableTypes(visitor);
  const types = EVENT_TYPES.filter((type) => !readable.includes(type));
  if (listEvents(repo, sight, { types, showsHidden: true }, { limit: 1 }).length > 0) {
    throw new Denied("This page comes from stock Fossil, which would show parts of the site that you may not read.");
  }
  if (sight.hidesAnything()) {
    throw new Denied(
      "This page comes from stock Fossil, which would show content that is private or held for moderation.",
    );
  }
}

/** Fossil is given a control file of ours that has no `localauth`, so it knows the visitor only by their credentials. */
async function askStock(visit: Visit, path: string): Promise<Response> {
  const { repo, request, options } = visit;
  if (options.fallback === undefined) {
    throw new NotFound(
      `Shale does not serve Fossil's page ${request.path}. The host can hand it to Fossil with a "fallback:" line.`,
    );
  }
  if (/[\r\n]/.test(repo.path)) {
    throw new Misconfigured("Fossil cannot open a repository whose path has a line break.");
  }
  const folder = mkdtempSync(join(tmpdir(), "shale-"));
  try {
    const control = join(folder, "control");
    writeFileSync(control, `repository: ${repo.path}\njsmode: inline\nnocompress\nnossl\n`);
    const variables = {
      SCRIPT_NAME: request.mount,
      PATH_INFO: encodePath(path),
      REQUEST_URI: `${request.mount}${encodePath(path)}?${request.query}`.replace(/\?$/, ""),
      REMOTE_USER: request.remoteUser,
      HTTP_AUTHORIZATION: request.headers.authorization,
    };
    return await runCgiProgram(visit, {
      name: "Stock Fossil",
      file: options.fallback,
      args: ["cgi", control],
      variables,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
