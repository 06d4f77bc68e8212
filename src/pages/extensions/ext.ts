import { readFileSync, type Stats } from "node:fs";
import { dirname } from "node:path";
import { NotFound } from "../../format/errors.ts";
import { mimetypeOf, parseMimetype, UNKNOWN_TYPE } from "../../format/mime.ts";
import { newNonce } from "../../skin/policy.ts";
import { isServable, statOf } from "../../web/files.ts";
import { type Response, withCookies, withHeaders } from "../../web/response.ts";
import { documentReply } from "../doc/document.ts";
import { finish } from "../finish.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { runCgiProgram } from "./cgi-program.ts";

const EXECUTABLE = 0o111;

/** A file under `extroot:`, by its path there with a leading slash, and what the request's path has after it. */
interface Target {
  readonly root: string;
  readonly name: string;
  readonly rest: string;
  readonly stats: Stats;
}

/** /ext/PATH: a plain file as a document, or the output of an executable one. */
export function runExtension(visit: Visit): Reply | Promise<Reply> {
  const target = findTarget(visit);
  if (target !== undefined && target.stats.mode & EXECUTABLE) {
    return runProgram(visit, target);
  }
  if (target === undefined || target.rest !== "") {
    throw new NotFound("There is no such extension.");
  }
  const mimetype = mimetypeOf(target.name, visit.repo.config.text("mimetypes"));
  return documentReply(visit, { bytes: readFileSync(target.root + target.name), mimetype, path: target.name });
}

function findTarget({ request, options: { extroot: root } }: Visit): Target | undefined {
  const path = request.path.slice("/ext".length);
  let name = "";
  for (const segment of path.split("/").slice(1)) {
    name += `/${segment}`;
    const stats = root !== undefined && isServable(segment) ? statOf(root + name) : undefined;
    if (root === undefined || stats === undefined) {
      break;
    }
    if (stats.isFile()) {
      return { root, name, rest: path.slice(name.length), stats };
    }
  }
  return undefined;
}

async function runProgram(visit: Visit, { root, name, rest }: Target): Promise<Response> {
  const { repo, visitor, urls } = visit;
  const nonce = newNonce();
  const variables = {
    FOSSIL_USER: visitor.login,
    REMOTE_USER: visitor.login,
    FOSSIL_CAPABILITIES: visitor.letters,
    FOSSIL_NONCE: nonce,
    FOSSIL_REPOSITORY: repo.path,
    FOSSIL_URI: urls.mount,
    DOCUMENT_ROOT: root,
    SCRIPT_FILENAME: root + name,
    SCRIPT_DIRECTORY: dirname(root + name),
    SCRIPT_NAME: urls.to(`/ext${name}`),
    PATH_INFO: rest,
  };
  const output = await runCgiProgram(visit, { name: `The extension ${name.slice(1)}`, file: root + name, variables });
  const { "content-type": type = "", ...headers } = output.headers;
  if (headers.location !== undefined || headers["content-disposition"] !== undefined) {
    return output;
  }
  const document = { bytes: output.body, mimetype: parseMimetype(type) ?? UNKNOWN_TYPE, path: "", nonce };
  const shown = visit.guard(() => finish(documentReply(visit, document), visit));
  return withCookies(withHeaders({ ...shown, status: output.status }, headers), ...(output.cookies ?? []));
}
