import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { hashPassword } from "../../src/auth/password.ts";
import { dispatch } from "../../src/pages/dispatch.ts";
import { createRepository } from "../../src/repo/create.ts";
import { saveUser } from "../../src/repo/users.ts";
import { scratchFolder } from "./scratch.ts";

export const PASSWORD = "open sesame";
export const ORIGIN = "http://site.test";
export const MOUNT = "/code";

/** A repository with no artifacts. alice is the setup user; bob and carol may write everything but settings. */
export function newRepository(path = join(scratchFolder(), "site.fossil")) {
  const repo = createRepository(path, { admin: "alice", projectName: "Test Project" });
  repo.config.set("http_authentication_ok", "1");
  addUser(repo, "alice", "s");
  addUser(repo, "bob", "uvfb4");
  addUser(repo, "carol", "uvfb4");
  return repo;
}

export function addUser(repo, login, capabilities) {
  saveUser(repo, { login, capabilities, secret: hashPassword(repo, login, PASSWORD), info: "" });
}

export function basicAuthorization(login, password = PASSWORD) {
  return `Basic ${Buffer.from(`${login}:${password}`).toString("base64")}`;
}

/** A `Request` for an encoded path and query below the mount point. */
export function makeRequest(target, fields = {}) {
  const [path, ...query] = target.split("?");
  return {
    method: "GET",
    scheme: "http",
    host: new URL(ORIGIN).host,
    mount: MOUNT,
    path: decodeURIComponent(path),
    query: query.join("?"),
    headers: {},
    body: Buffer.alloc(0),
    remoteAddress: "192.0.2.1",
    isProxied: false,
    ...fields,
  };
}

/**
 * A repository served in process. Requests take `as` (a login), `headers`, and any field of `Request`. Replies have
 * the fields of `Response`, and `bytes`, `text` and `json()`.
 */
export function testSite(repo = newRepository(), options = {}) {
  const logged = [];
  const site = { repo, options, log: (line) => logged.push(line), guard: (work) => work() };

  async function get(target, { as, headers, ...fields } = {}) {
    const credentials = as === undefined ? {} : { authorization: basicAuthorization(as) };
    const response = await dispatch(site, makeRequest(target, { headers: { ...credentials, ...headers }, ...fields }));
    const { body } = response;
    const bytes = typeof body === "string" || Buffer.isBuffer(body) ? Buffer.from(body) : await buffer(body);
    return { ...response, bytes, text: bytes.toString(), json: () => JSON.parse(bytes.toString()) };
  }

  function send(target, type, body, { headers, ...fields } = {}) {
    const sent = { "content-type": type, origin: ORIGIN, ...headers };
    return get(target, { method: "POST", body: Buffer.from(body), headers: sent, ...fields });
  }

  /** The form is an object of strings, or a FormData for uploads. */
  async function post(target, form, fields) {
    const encoded = new Response(form instanceof FormData ? form : new URLSearchParams(form));
    return send(target, encoded.headers.get("content-type"), await encoded.arrayBuffer(), fields);
  }

  const postJson = (target, value, fields) => send(target, "application/json", JSON.stringify(value), fields);
  return { repo, logged, get, send, post, postJson };
}
