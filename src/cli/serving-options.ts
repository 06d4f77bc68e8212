// The options that `server`, `ui` and `http` share, and the settings that they stand for.
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { BadInput, errorCode } from "../format/errors.ts";
import type { Certificate } from "../gateway/http.ts";
import { type Change, PROPERTIES } from "../host/properties.ts";
import { DEFAULT_TIMEOUT_SECONDS, type HostSettings } from "../host/settings.ts";
import { watchControlFile } from "../host/watched-control-file.ts";
import { statOf } from "../web/files.ts";
import { type Arguments, runCommand } from "./command.ts";
import { withEnvironment } from "./environment.ts";

/** Each of these means what the control file's property of the same name does. */
const PROPERTY_VALUES = [
  ...["cache", "errorlog", "extroot", "fallback", "files", "jsmode"],
  ...["mainmenu", "modules", "notfound", "skin", "timeout", "trust-proxy"],
];
const PROPERTY_FLAGS = ["localauth", "nocompress", "nossl", "repolist"];

/** Fossil's, for things that Shale never does. */
const IGNORED_FLAGS = ["nodelay", "nojail", "th-trace", "usepidkey"];

export const SERVING_VALUES = [...PROPERTY_VALUES, "baseurl", "cert", "pkey", "chroot", "ckout-alias"];
export const SERVING_FLAGS = [...PROPERTY_FLAGS, ...IGNORED_FLAGS, "acme", "https"];
export const SERVING_ALIASES = { "max-latency": "timeout" };

export const SERVING_USAGE = `
  --acme               Serve the folder .well-known beside the repository
  --baseurl URL        The site's public address, behind a proxy
  --cache DIR|off      Where to keep cache files; beside the repository by default
  --cert FILE          Speak TLS, with this certificate chain
  --pkey FILE          Its private key, if that is not in the same file
  --ckout-alias NAME   Treat /doc/NAME/ as /doc/ckout/
  --errorlog FILE      Log here and not to standard error
  --extroot DIR        The folder behind /ext
  --fallback PROGRAM   Stock Fossil, for the pages that Shale lacks
  --files GLOBS        Static files to serve from a folder of repositories
  --https              A proxy in front speaks TLS
  --jsmode MODE        inline, separate or bundled
  --localauth          Sign requests from this machine in as the setup user
  --mainmenu FILE      Replace the main menu
  --modules DIR        A folder of JavaScript modules
  --nocompress         Never use gzip
  --nossl              Never redirect to HTTPS
  --notfound URL       Where to send a request that names no repository
  --repolist           List a folder's repositories at /
  --skin NAME|DIR      Replace the skin
  --timeout SECONDS    The time limit of a request; also --max-latency (default ${DEFAULT_TIMEOUT_SECONDS}, 0 for none)
  --trust-proxy LIST   The addresses whose forwarded headers count

Started as root, Shale becomes the owner of what it serves. It has no chroot jail, so --chroot is refused, and
${IGNORED_FLAGS.map((name) => `--${name}`).join(", ")} change nothing.`;

const SQLITE_MAGIC = "SQLite format 3\0";

/** The settings of the moment: a control file is watched. Options override it, and `forced` overrides them. */
export async function servedSettings(args: Arguments, forced: Change = {}): Promise<() => HostSettings> {
  if (args.value("chroot") !== undefined) {
    throw new BadInput("Shale cannot enter a chroot jail. Confine it from outside, as with systemd's RootDirectory=.");
  }
  const [target, extra] = args.operands;
  if (extra !== undefined) {
    throw new BadInput(`Only one repository, folder or control file can be served; "${extra}" is a second.`);
  }
  const changes = [...changesOf(args), forced];
  const adjust = (settings: HostSettings): HostSettings => withEnvironment(changes.reduce(merge, settings));
  if (target !== undefined && isControlFile(target)) {
    return watchControlFile(target, adjust);
  }
  const settings = adjust(merge({ site: { timeout: DEFAULT_TIMEOUT_SECONDS } }, await locate(target)));
  return () => settings;
}

export async function createIfAsked(args: Arguments): Promise<void> {
  const [target] = args.operands;
  if (args.flag("create") && target !== undefined && statOf(target) === undefined) {
    await runCommand("init", (await import("./init.ts")).command, ["--", target]);
  }
}

/** Read before root is given up, since a private key is often for root alone. */
export function certificateOf(args: Arguments): Certificate | undefined {
  const [cert, key = cert] = [args.value("cert"), args.value("pkey")];
  if (cert === undefined && key !== undefined) {
    throw new BadInput("The option --pkey needs --cert as well.");
  }
  if (cert === undefined || key === undefined) {
    return undefined;
  }
  try {
    const certificate = { cert: readFileSync(cert), key: readFileSync(key) };
    process.getBuiltinModule("node:tls").createSecureContext(certificate);
    return certificate;
  } catch (error) {
    throw new BadInput("The certificate or its key cannot be used.", { detail: String(error) });
  }
}

function changesOf(args: Arguments): Change[] {
  const given = [
    ...PROPERTY_VALUES.map((name) => [name, args.value(name)] as const),
    ...PROPERTY_FLAGS.map((name) => [name, args.flag(name) ? "on" : undefined] as const),
  ];
  return given.map(([name, value]) => {
    try {
      const input = { value: value ?? "", folder: process.cwd(), earlier: { site: {} } };
      return (value !== undefined && PROPERTIES.get(name)?.(input)) || {};
    } catch (error) {
      throw error instanceof BadInput ? new BadInput(`The option --${name} ${error.message}.`) : error;
    }
  });
}

function merge(settings: HostSettings, change: Change): HostSettings {
  return { ...settings, ...change, site: { ...settings.site, ...change.site } };
}

/** With no operand, the enclosing checkout. A folder is a checkout only if it is the root of one. */
async function locate(target: string | undefined): Promise<Change> {
  const path = resolve(target ?? ".");
  if (!statOf(path)?.isDirectory()) {
    return { repository: path };
  }
  if (target !== undefined && path === "/") {
    throw new BadInput('Fossil takes "/" to mean every repository that it knows. Name the folder that holds yours.');
  }
  const { CHECKOUT_DATABASES, findCheckout } = await import("../repo/checkout.ts");
  if (target !== undefined && !CHECKOUT_DATABASES.some((name) => statOf(`${path}/${name}`))) {
    return { directory: path };
  }
  const checkout = findCheckout(path);
  if (checkout === undefined) {
    throw new BadInput("Name a repository, a folder of them or a control file, or run this inside a checkout.");
  }
  return { repository: checkout.repository, site: { checkout: checkout.root } };
}

function isControlFile(path: string): boolean {
  if (statOf(path)?.isDirectory()) {
    return false;
  }
  const start = Buffer.alloc(SQLITE_MAGIC.length);
  try {
    const descriptor = openSync(path, "r");
    readSync(descriptor, start);
    closeSync(descriptor);
  } catch (error) {
    const cause = errorCode(error) === "ENOENT" ? "there is no such file or folder" : errorCode(error);
    throw new BadInput(`Cannot serve ${path}: ${cause}.`);
  }
  if (start.toString() !== SQLITE_MAGIC && path.endsWith(".fossil")) {
    throw new BadInput(`Cannot serve ${path}: it is not a Fossil repository.`);
  }
  return start.toString() !== SQLITE_MAGIC;
}
