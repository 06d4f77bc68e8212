// Every first view of a page needs a digest, an inflation and a gzip, and a diagram needs a flag of V8's. node:crypto,
// node:zlib and node:v8 take milliseconds to load, mostly for their streams, so these call the native code behind them.
// Node does not promise to keep that as it is, but the executable carries the Node that it was built with, and the
// tests fail if the calls do.

interface CryptoBinding {
  oneShotDigest(
    algorithm: string,
    id: number,
    ids: Record<string, number>,
    data: Uint8Array | string,
    encoding: "hex",
    encodingId: undefined,
  ): string;
}

interface ZlibHandle {
  onerror(message: string): void;
  init(
    windowBits: number,
    level: number,
    memoryLevel: number,
    strategy: number,
    /** After a write, its first cell holds the room that is left in the output. */
    state: Uint32Array,
    afterAsyncWrite: () => void,
    dictionary: undefined,
  ): void;
  writeSync(flush: number, input: Uint8Array, at: number, length: number, out: Buffer, to: number, room: number): void;
  close(): void;
}

interface Bindings {
  crypto: CryptoBinding;
  v8: { setFlagsFromString(flags: string): void };
  zlib: { Zlib: new (mode: number) => ZlibHandle };
}

const INFLATE = 2;
const GZIP = 3;
const FINISH = 4;
const WINDOW_BITS = 15;
const MEMORY_LEVEL = 8;
const DEFAULT_STRATEGY = 0;

/** Data that cannot be compressed grows by less than this share, and gzip's header and trailer. */
const MOST_GROWTH = 1 / 1000;
const GZIP_FRAME_BYTES = 64;

const loaded: Partial<Bindings> = {};
/** Node fills this in, so as not to look an algorithm up twice. */
const algorithmIds: Record<string, number> = {};

export function hexDigest(algorithm: string, data: Uint8Array | string): string {
  const id = algorithmIds[algorithm] ?? -1;
  return binding("crypto").oneShotDigest(algorithm, id, algorithmIds, data, "hex", undefined);
}

/** Throws if the zlib stream is damaged or cut short, or holds more than `size` bytes. */
export function inflate(stream: Uint8Array, size: number): Buffer {
  return transform(INFLATE, 0, stream, size);
}

export function gzip(plain: Uint8Array, level: number): Buffer {
  return transform(GZIP, level, plain, Math.ceil(plain.length * (1 + MOST_GROWTH)) + GZIP_FRAME_BYTES);
}

export function setV8Flag(name: string, value: number): void {
  binding("v8").setFlagsFromString(`--${name}=${value}`);
}

function transform(mode: number, level: number, input: Uint8Array, mostBytes: number): Buffer {
  // The spare byte tells output that fits exactly from output that goes on.
  const output = Buffer.allocUnsafe(mostBytes + 1);
  const state = new Uint32Array(2);
  const handle = new (binding("zlib").Zlib)(mode);
  let failure: string | undefined;
  handle.onerror = (message) => {
    failure = message;
  };
  handle.init(WINDOW_BITS, level, MEMORY_LEVEL, DEFAULT_STRATEGY, state, () => {}, undefined);
  handle.writeSync(FINISH, input, 0, input.length, output, 0, output.length);
  handle.close();
  const [room = 0] = state;
  if (failure !== undefined || room === 0) {
    throw new Error(failure ?? `the output is longer than ${mostBytes} bytes`);
  }
  return output.subarray(0, output.length - room);
}

function binding<Name extends keyof Bindings>(name: Name): Bindings[Name] {
  loaded[name] ??= withoutWarning(() => Reflect.get(process, "binding")(name));
  return loaded[name] as Bindings[Name];
}

/** Node's notice of deprecation would go to the host's error log at every request. */
function withoutWarning<T>(work: () => T): T {
  const { noDeprecation } = process;
  // Unlike an assignment, this does not throw where a flag has made the property read-only.
  Reflect.set(process, "noDeprecation", true);
  try {
    return work();
  } finally {
    Reflect.set(process, "noDeprecation", noDeprecation);
  }
}
