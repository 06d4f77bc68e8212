// Running another program as CGI: an extension, or stock Fossil.
import { spawn } from "node:child_process";
import { dirname } from "node:path";
import { errorCode, Misconfigured, Unavailable } from "../../format/errors.ts";
import { MAX_PROGRAM_OUTPUT_BYTES } from "../../format/limits.ts";
import { VERSION } from "../../runtime/embedded.ts";
import { HTML_TYPE, type Response } from "../../web/response.ts";
import { requestTarget } from "../../web/urls.ts";
import { secondsAllowed, type Visit } from "../visit.ts";

export interface CgiProgram {
  /** What visitors may be told of it. */
  readonly name: string;
  readonly file: string;
  readonly args?: readonly string[];
  /** Added to the request's own. */
  readonly variables: Readonly<Record<string, string | undefined>>;
}

const PASSED_HEADERS = [
  "accept",
  "accept-language",
  "cookie",
  "if-modified-since",
  "if-none-match",
  "referer",
  "user-agent",
];

/** These describe the program's pipe, and not our reply. */
const DROPPED_HEADERS = ["status", "set-cookie", "content-length", "connection", "transfer-encoding"];

const COMPLAINT_BYTES = 2000;

/** The program gets a cleared environment. At `timeout:` it is ended, with every process that it started. */
export async function runCgiProgram(visit: Visit, program: CgiProgram): Promise<Response & { body: Buffer }> {
  const output = await run(visit, program);
  const gap = /\r?\n\r?\n/.exec(output.toString("latin1", 0, 65_536));
  const lines = gap === null ? [] : output.toString("utf8", 0, gap.index).split(/\r?\n/);
  const fields = lines.map((line) => /^([\w-]+):\s*(.*)$/s.exec(line)).filter((field) => field !== null);
  if (gap === null || fields.length < lines.length) {
    throw new Misconfigured(`${program.name} did not begin its output with CGI headers and a blank line.`);
  }
  const pairs = fields.map(([, name = "", value = ""]) => [name.toLowerCase(), value.trim()] as const);
  const given = Object.fromEntries(pairs);
  return {
    status: Number(/^[2-5]\d\d\b/.exec(given.status ?? "")?.[0] ?? (given.location === undefined ? 200 : 302)),
    headers: {
      "content-type": HTML_TYPE,
      ...Object.fromEntries(pairs.filter(([name]) => !DROPPED_HEADERS.includes(name))),
    },
    cookies: pairs.filter(([name]) => name === "set-cookie").map(([, value]) => value),
    body: output.subarray(gap.index + gap[0].length),
  };
}

function run(visit: Visit, { name, file, args = [], variables }: CgiProgram): Promise<Buffer> {
  const env = { ...visit.options.environment, ...requestVariables(visit), ...variables };
  const child = spawn(file, args, { env, cwd: dirname(file), detached: true });
  const seconds = secondsAllowed(visit);
  return new Promise((resolve, reject) => {
    const abort = (error: Error): void => {
      endGroup(child.pid);
      reject(error);
    };
    const tooSlow = (): void => abort(new Unavailable(`${name} was ended, because it passed the time limit.`));
    const timer = seconds > 0 ? setTimeout(tooSlow, seconds * 1000) : undefined;
    const chunks: Buffer[] = [];
    let size = 0;
    let complaints = "";
    child.stdout.on("data", (chunk: Buffer) => {
      size += chunk.length;
      chunks.push(chunk);
      if (size > MAX_PROGRAM_OUTPUT_BYTES) {
        abort(new Misconfigured(`${name} printed more than ${MAX_PROGRAM_OUTPUT_BYTES} bytes.`));
      }
    });
    child.stderr.on("data", (chunk: Buffer) => {
      complaints = (complaints + chunk.toString()).slice(-COMPLAINT_BYTES);
    });
    child.on("error", (error) =>
      reject(new Misconfigured(`${name} could not be started.`, { detail: `${file}: ${errorCode(error)}` })),
    );
    child.on("close", () => {
      clearTimeout(timer);
      if (complaints !== "") {
        visit.log(`${file}: ${complaints.trim()}`);
      }
      resolve(Buffer.concat(chunks));
    });
    // A program is free to leave its input unread.
    child.stdin.on("error", () => {}).end(visit.request.body);
  });
}

function endGroup(leader: number | undefined): void {
  try {
    if (leader !== undefined) {
      process.kill(-leader, "SIGKILL");
    }
  } catch (error) {
    if (errorCode(error) !== "ESRCH") {
      throw error;
    }
  }
}

function requestVariables({ request }: Visit): Record<string, string | undefined> {
  const { headers, scheme, host } = request;
  const [, name = host, port = scheme === "https" ? "443" : "80"] = /^(.*):(\d+)$/.exec(host) ?? [];
  const passed = PASSED_HEADERS.map((header) => [`HTTP_${header.toUpperCase().replaceAll("-", "_")}`, headers[header]]);
  return {
    GATEWAY_INTERFACE: "CGI/1.0",
    SERVER_SOFTWARE: `shale/${VERSION}`,
    SERVER_PROTOCOL: "HTTP/1.1",
    SERVER_NAME: name,
    SERVER_PORT: port,
    REQUEST_METHOD: request.method,
    REQUEST_SCHEME: scheme,
    REQUEST_URI: request.mount + requestTarget(request),
    QUERY_STRING: request.query,
    REMOTE_ADDR: request.remoteAddress,
    HTTPS: scheme === "https" ? "on" : undefined,
    CONTENT_TYPE: headers["content-type"],
    CONTENT_LENGTH: request.method === "POST" ? String(request.body.length) : undefined,
    HTTP_HOST: host,
    HTTP_ACCEPT_ENCODING: "",
    ...Object.fromEntries(passed),
  };
}
