import { execFileSync, spawnSync } from "node:child_process";
import { chownSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { get } from "node:https";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { makeCaseRepository } from "../gateway/cases.ts";
import { askHttp, scgiRequest } from "../support/clients.ts";
import { fossil } from "../support/fossil.ts";
import { PATIENCE } from "../support/probe.ts";
import { describeWith, SHALE } from "../support/programs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { cgiVariables, parseCgiReply, runCgi, startServer, workersOf, writeControlFile } from "../support/server.ts";

const repository = makeCaseRepository();
const folder = dirname(repository);
const PAGE = "/doc/trunk/a%20b.md";

const shale = (args, options) => spawnSync(SHALE, args, { env: {}, cwd: folder, timeout: 60_000, ...options });

async function serve(args, options) {
  const server = await startServer(args[0] === "ui" ? args : [...args, "--workers", "1"], options);
  onTestFinished(server.stop);
  return { ...server, ask: (target, headers) => askHttp(server.port, target, { headers }) };
}

describe("shale server", () => {
  it.each([
    [["none.fossil"], "no such file"],
    [[], "inside a checkout"],
    [[repository, "--port", "http"], "--port takes"],
    [[repository, "--workers", "0"], "--workers takes"],
    [[repository, "--max-latency", "soon"], "number of seconds"],
    [[repository, "--baseurl", "example.org"], "--baseurl takes"],
    [[repository, "--scgi", "--fastcgi"], "only one of"],
    [[repository, "--chroot", "."], "cannot enter a chroot"],
    [[repository, "--cert", repository], "certificate"],
    [[repository, "--socket", repository], "in the way"],
  ])("refuses %j, and says why", (args, cause) => {
    const { status, stderr } = shale(["server", "--localhost", ...args]);
    expect([status, String(stderr)]).toEqual([1, expect.stringContaining(cause)]);
  });

  it("says so when its port is taken", async () => {
    const { port } = await serve([repository]);
    expect(String(shale(["server", repository, "-P", `127.0.0.1:${port}`]).stderr)).toContain("another program");
  });

  it("serves under --baseurl, with or without its path, and grants no --localauth there", async () => {
    const { ask } = await serve([repository, "--baseurl", "https://example.test/team/code/", "--localauth"]);
    for (const target of [PAGE, `/team/code${PAGE}`]) {
      expect((await ask(target)).text).toContain('href="/team/code/wiki?name=A"');
    }
    expect((await ask("/setup")).headers.location).toContain("/team/code/login");
  });

  it("takes Fossil's options for a folder", async () => {
    mkdirSync(join(folder, ".well-known/acme-challenge"), { recursive: true });
    writeFileSync(join(folder, ".well-known/acme-challenge/token"), "proof");
    writeFileSync(join(folder, "robots.txt"), "User-agent: *");
    const options = ["--repolist", "--files", "*.txt", "--notfound", "site", "--acme", "--nocompress", "--nojail"];
    const { ask } = await serve([folder, ...options]);
    expect((await ask("/", { "accept-encoding": "gzip" })).text).toContain('href="/site/home"');
    expect((await ask("/robots.txt")).text).toBe("User-agent: *");
    expect((await ask("/.well-known/acme-challenge/token")).text).toBe("proof");
    expect((await ask("/.well-known/%2e%2e/site.fossil")).headers.location).toBe("/site");
  });

  it("makes the repository with --create", async () => {
    const { ask } = await serve([join(scratchFolder(), "new.fossil"), "--create"], { env: { USER: "alice" } });
    expect((await ask("/login")).status).toBe(200);
  });

  it("takes over the socket of a killed server, but not of a live one", async () => {
    const socket = join(scratchFolder(), "socket");
    const first = await serve([repository, "--socket", socket]);
    expect(statSync(socket).mode & 0o777).toBe(0o660);
    expect(String(shale(["server", repository, "--socket", socket]).stderr)).toContain("another program");
    first.process.kill("SIGKILL");
    await first.stop();
    await serve([repository, "--socket", socket]);
    expect((await askHttp(socket, PAGE)).status).toBe(200);
  });

  it.runIf(process.getuid() === 0)("becomes the repository's owner when started as root", async () => {
    const owned = makeCaseRepository();
    chownSync(owned, 4321, 4322);
    const server = await serve([owned]);
    expect((await server.ask(PAGE)).status).toBe(200);
    for (const pid of [server.process.pid, ...workersOf(server)]) {
      expect(readFileSync(`/proc/${pid}/status`, "utf8")).toMatch(
        /Uid:(\t4321){4}\nGid:(\t4322){4}\n.*Groups:\t4322 \n/s,
      );
    }
  });
});

describeWith(["openssl"], "shale server --cert", () => {
  it("speaks TLS", async () => {
    const [cert, key] = [join(folder, "cert.pem"), join(folder, "key.pem")];
    const words = "req -x509 -newkey ed25519 -nodes -subj /CN=localhost".split(" ");
    execFileSync("openssl", [...words, "-out", cert, "-keyout", key], { stdio: "pipe" });
    const { port } = await serve([repository, "--cert", cert, "--pkey", key]);
    const options = {
      host: "127.0.0.1",
      port,
      path: PAGE,
      servername: "localhost",
      ca: readFileSync(cert),
      agent: false,
    };
    const reply = await new Promise((resolve, reject) => get(options, resolve).on("error", reject));
    expect(reply.resume().statusCode).toBe(200);
  });
});

describeWith(["fossil"], "shale ui", () => {
  it("signs in only a visitor who is on this machine and asks for it by that name", async () => {
    const { ask } = await serve(["ui", repository]);
    expect((await ask("/setup")).status).toBe(200);
    expect((await ask("/setup", { "x-forwarded-for": "192.0.2.1" })).status).toBe(302);
    expect((await ask(PAGE, { host: "rebound.test" })).status).toBe(403);
  });

  it("opens the enclosing checkout in the browser, at --page", async () => {
    const [checkout, opened] = [scratchFolder(), join(scratchFolder(), "opened")];
    fossil(["open", repository, "--workdir", checkout]);
    mkdirSync(join(checkout, "inner"));
    writeFileSync(`${opened}.sh`, `#!/bin/sh\nprintf %s "$1" > ${opened}\n`, { mode: 0o755 });
    const options = { cwd: join(checkout, "inner"), env: { BROWSER: `${opened}.sh` }, opensBrowser: true };
    const { ask, port } = await serve(["ui", "--page", "timeline?y=ci", "--ckout-alias", "trunk"], options);
    await expect
      .poll(() => existsSync(opened) && readFileSync(opened, "utf8"), PATIENCE)
      .toBe(`http://localhost:${port}/timeline?y=ci`);
    for (const text of ["First draft.", "Second draft."]) {
      writeFileSync(join(checkout, "a b.md"), text);
      expect((await ask(PAGE)).text).toContain(text);
    }
  });
});

describe("shale http", () => {
  it("answers one request from a pipe, however many are sent", () => {
    const input = `GET ${PAGE} HTTP/1.1\r\nHost: site.test\r\n\r\n`.repeat(2);
    expect(String(shale(["http", repository], { input }).stdout).match(/^HTTP\/1.1 .*/gm)).toEqual(["HTTP/1.1 200 OK"]);
  });

  it("takes files, and the visitor's address from --ipaddr", () => {
    writeFileSync(join(folder, "in"), "GET /setup HTTP/1.0\n\n".replaceAll("\n", "\r\n"));
    const statusFrom = (address) => {
      shale(["http", repository, "--in", "in", "--out", "out", "--localauth", "--ipaddr", address]);
      return readFileSync(join(folder, "out"), "utf8").split(" ")[1];
    };
    expect([statusFrom("127.0.0.1"), statusFrom("192.0.2.1")]).toEqual(["200", "302"]);
  });

  it("speaks SCGI", () => {
    const { stdout } = shale(["http", repository, "--scgi"], { input: scgiRequest(cgiVariables(PAGE)) });
    expect(parseCgiReply(stdout).text).toContain("More words.");
  });

  it.each(["", "nonsense\r\n\r\n", "GET / HT"])("ends when its input is %j", (input) => {
    expect(shale(["http", repository], { input }).status).toBe(0);
  });
});

describe("shale FILE", () => {
  const script = writeControlFile(join(folder, "site.cgi"), `repository: ${repository}`);

  it("tells a mistyped command from a control file", () => {
    expect(String(shale(["sever", repository]).stderr)).toContain('"sever" is neither a command nor a control file');
    expect(String(shale([script]).stderr)).toContain("No web server is asking");
  });

  it("takes no command from the words of a query", () => {
    const env = cgiVariables(`${PAGE}?--help`);
    for (const args of [
      [script, "--help"],
      ["cgi", script, "--help"],
    ]) {
      expect(parseCgiReply(shale(args, { env }).stdout).status).toBe(200);
    }
    const asScript = cgiVariables("?init+made.fossil", { env: { SCRIPT_FILENAME: SHALE } });
    expect(parseCgiReply(shale(["init", "made.fossil"], { env: asScript }).stdout).status).toBe(500);
    expect(existsSync(join(folder, "made.fossil"))).toBe(false);
  });

  it("reads a chunked body, which has no length, to its end", () => {
    const headers = { "content-type": "application/json", "transfer-encoding": "chunked" };
    const body = JSON.stringify({ payload: { name: "bob", password: "open sesame" } });
    const { text } = runCgi(script, "/json/login", {
      method: "POST",
      headers,
      body,
      env: { CONTENT_LENGTH: undefined },
    });
    expect(JSON.parse(text).payload.name).toBe("bob");
  });
});
