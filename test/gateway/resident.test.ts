import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, copyFileSync, renameSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { askFastCgi, askHttp, askScgi, connectTo } from "../support/clients.ts";
import { fossil } from "../support/fossil.ts";
import { makeProject } from "../support/host.ts";
import { newGate, PATIENCE, probeSite } from "../support/probe.ts";
import { describeWith, SHALE } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { cgiVariables, runCgi, startServer, workersOf, writeControlFile } from "../support/server.ts";

async function serve(...args) {
  const server = await startServer([...args, "--workers", "1"]);
  onTestFinished(server.stop);
  return { ...server, ask: (target) => askHttp(server.port, target) };
}

describe("workers", () => {
  it("leave the rest of the site answering while one is stuck", async () => {
    const { ask } = await serve(probeSite());
    const gate = newGate();
    const slow = ask(gate.target);
    await gate.reached();
    expect((await ask("/probe/pid")).status).toBe(200);
    gate.open();
    expect((await slow).text).toContain("passed");
  });

  it("are replaced when they crash, which costs one request", async () => {
    const server = await serve(probeSite());
    const first = Number((await server.ask("/probe/pid")).text);
    expect((await server.ask("/probe/crash")).status).toBe(503);
    await expect.poll(() => workersOf(server).filter((pid) => pid !== first), PATIENCE).toHaveLength(1);
    expect((await server.ask("/probe/pid")).status).toBe(200);
    expect(server.log()).toContain("SIGKILL");
  });

  it("end when their server is killed", async () => {
    const server = await serve(probeSite());
    await server.ask("/probe/pid");
    server.process.kill("SIGKILL");
    // They hold its standard error open for as long as they live.
    await expect(once(server.process, "close")).resolves.toEqual([null, "SIGKILL"]);
  });
});

describe.each(["spin", "hang", "later"])("timeout: stops the page %s", (page) => {
  const script = probeSite("timeout: 0.5");
  const stopped = expect.objectContaining({
    status: expect.toBeOneOf([500, 503]),
    text: expect.stringContaining("stopped"),
  });

  it("under CGI", () => {
    expect(runCgi(script, `/probe/${page}`)).toEqual(stopped);
  });

  it("in a server, which goes on serving", async () => {
    const { ask } = await serve(script);
    expect(await ask(`/probe/${page}`)).toEqual(stopped);
    expect((await ask("/probe/pid")).status).toBe(200);
  });
});

it.each([
  ["HTTP", [], askHttp],
  ["SCGI", ["--scgi"], askScgi],
  ["FastCGI", ["--fastcgi"], askFastCgi],
])("finishes an %s request in flight on SIGTERM, and takes no more", async (_, options, ask) => {
  const { port, stop } = await serve(probeSite(), ...options);
  const gate = newGate();
  const inFlight = ask(port, gate.target);
  await gate.reached();
  const stopped = stop();
  const refusal = () => once(connectTo(port).end().resume(), "close").catch(({ code }) => code);
  await expect.poll(refusal, PATIENCE).toBe("ECONNREFUSED");
  gate.open();
  expect((await inFlight).text).toContain("passed");
  expect(await stopped).toBe(0);
});

describeWith(["fossil"], "a warm process", () => {
  it("notices every change by the next request", async () => {
    const folder = scratchFolder();
    const path = (name) => join(folder, `${name}.fossil`);
    makeProject(path("a"), "Alpha");
    const script = writeControlFile(join(folder, "site.cgi"), "directory: .");
    const { ask } = await serve(script);
    const settle = (target) =>
      expect.poll(async () => (await ask(target)).headers["cache-status"], PATIENCE).toBeDefined();

    await settle("/a/home");
    fossil(["wiki", "commit", "Alpha", "-R", path("a")], { input: "By Fossil." });
    expect((await ask("/a/home")).text).toContain("By Fossil.");

    for (const [name, replace] of Object.entries({ Renamed: renameSync, Copied: copyFileSync })) {
      await settle("/a/home");
      makeProject(path(name), name);
      replace(path(name), path("a"));
      expect((await ask("/a/home")).text).toContain(`Welcome to ${name}.`);
    }

    expect((await ask("/")).status).toBe(404);
    appendFileSync(script, "repolist\n");
    await settle("/");
    makeProject(path("b"), "Beta");
    expect((await ask("/")).text).toContain("Beta");
    expect((await ask("/b/home")).text).toContain("Welcome to Beta.");
  });
});

describe.each(["Unix", "TCP"])("a control file started on a listening %s socket", (kind) => {
  it("speaks FastCGI, forgets the request that started it, and exits when idle", async () => {
    const script = probeSite("setenv: SHALE_IDLE_SECONDS 1");
    const place = kind === "Unix" ? { path: join(dirname(script), "socket") } : { host: "127.0.0.1", port: 0 };
    const listener = createServer().listen(place);
    await once(listener, "listening");
    const address = place.path ? `${place.path}.kept` : listener.address().port;
    const env = cgiVariables("/", { headers: { cookie: "secret" } });
    const child = spawn(SHALE, [script], { stdio: [listener._handle.fd, "ignore", "ignore"], env });
    onTestFinished(() => child.kill());
    const exited = once(child, "exit");
    // Closing our own end removes the socket's file, unless it has another name by then.
    if (place.path) {
      renameSync(place.path, address);
    }
    listener.close();
    const { status, text } = await askFastCgi(address, "/probe/environment");
    expect([status, text.includes("secret")]).toEqual([200, false]);
    expect(await exited).toEqual([0, null]);
  });
});
