import { expect, it } from "vitest";
import { cgiReply } from "../../src/gateway/reply.ts";
import { requestFromVariables, variablesOf } from "../../src/gateway/variables.ts";
import { cgiVariables, parseCgiReply } from "../support/server.ts";

const read = (env) => requestFromVariables(cgiVariables("/doc/trunk/a%20b.md?x=1", { env }), Buffer.alloc(0));
const USUAL = { mount: "/code", path: "/doc/trunk/a b.md", query: "x=1", scheme: "http", host: "site.test" };

it.each([
  [{}, {}],
  [{ PATH_INFO: undefined }, {}],
  [{ PATH_INFO: "" }, {}],
  [{ SCRIPT_NAME: undefined }, {}],
  [{ SCRIPT_NAME: "/code/" }, {}],
  [{ QUERY_STRING: undefined }, {}],
  [{ REQUEST_URI: undefined }, {}],
  [{ REQUEST_URI: "/code/doc/trunk/a%20b.md" }, {}],
  [{ PATH_INFO: undefined, REQUEST_URI: "http://site.test/code/x/..//doc/./trunk/a%20b.md" }, {}],
  [{ PATH_INFO: undefined, REQUEST_URI: "/code?x=1" }, { path: "" }],
  [{ PATH_INFO: undefined, REQUEST_URI: "/codex/a" }, { path: "" }],
  [{ PATH_INFO: undefined, REQUEST_URI: "/code/100%/%2541" }, { path: "/100%/%41" }],
  [{ PATH_INFO: "//elsewhere.test/" }, { path: "/elsewhere.test/" }],
  [{ SCRIPT_NAME: "/" }, { mount: "" }],
  [{ SCRIPT_NAME: "/my team/code" }, { mount: "/my%20team/code" }],
  [{ HTTP_HOST: "Site.Test.:80" }, {}],
  [
    { HTTP_HOST: "wiki.test:3002", HTTPS: "on" },
    { host: "wiki.test:3002", scheme: "https" },
  ],
  [{ HTTP_HOST: "site.test:443", REQUEST_SCHEME: "https" }, { scheme: "https" }],
  [{ HTTPS: "off" }, {}],
  [{ HTTP_HOST: undefined, SERVER_NAME: "::1", SERVER_PORT: "81" }, { host: "[::1]:81" }],
  [{ REMOTE_ADDR: "::ffff:192.0.2.7" }, { remoteAddress: "192.0.2.7" }],
  [{ HTTP_AUTHORIZATION: "", REDIRECT_HTTP_AUTHORIZATION: "Basic eA==" }, { headers: { authorization: "Basic eA==" } }],
])("reads %j as %j", (env, differences) => {
  expect(read(env)).toMatchObject({ ...USUAL, ...differences });
});

it.each([
  [{ HTTP_HOST: 'a"><b' }, "not a host name"],
  [{ CONTENT_LENGTH: "-1" }, "not a number"],
  [{ CONTENT_LENGTH: "5" }, "cut short"],
  [{ CONTENT_LENGTH: "999999999999" }, "limit of 128 MB"],
  [{ PATH_INFO: undefined, REQUEST_URI: "/code/a%00" }, "NUL"],
])("refuses %j", (env, cause) => {
  expect(() => read(env)).toThrow(cause);
});

it("joins cookies that come as separate variables", () => {
  const pairs = ["a=1", "b=2"].map((cookie) => ["HTTP_COOKIE", cookie]);
  expect(variablesOf(pairs).HTTP_COOKIE).toBe("a=1; b=2");
});

it("writes no header that could be split, or that could set the status", async () => {
  const headers = { location: "/é\r\nx-split: 1", "x\r\ny": "1", status: "200" };
  const { value } = await cgiReply({ status: 302, headers, cookies: ["a=\n", "b=2"], body: "" }).next();
  const reply = parseCgiReply(value);
  expect(reply.headers).toEqual({ location: "/%C3%A9%0D%0Ax-split: 1", "set-cookie": "b=2" });
  expect([reply.status, reply.cookies]).toEqual([302, ["a=%0A", "b=2"]]);
});
