// Runs the WebAssembly build of Pikchr from pikchr-js. That package starts it only through a promise, and rendering
// is synchronous, so the binary is taken from its loader and started here.
import { withoutOptimising } from "../runtime/v8-flags.ts";

interface Exports {
  readonly d: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  /** The constructors. */
  e(): void;
  /** malloc. */
  f(size: number): number;
  /** pikchr(text, class, flags, width, height). */
  g(text: number, className: number, flags: number, width: number, height: number): number;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

const PLAIN_TEXT_ERRORS = 1;
const DARK_MODE = 2;
const PAGE_BYTES = 65536;
const MAX_MEMORY_BYTES = 64 * 1024 * 1024;

/** The binary's memory section as it comes, which asks for 258 pages at the start, and the same asking for 4. */
const LARGE_MEMORY = Buffer.from("050701018202808002", "hex");
const SMALL_MEMORY = Buffer.from("050701018400808002", "hex");

/** The SVG, or else Pikchr's message. */
export type Draw = (source: string, isDark: boolean) => string;

let compiled: object | undefined;

/** Returns a way to start instances. Each has its own memory, which goes when the instance does. */
export function loadPikchr(): () => Draw {
  compiled ??= compile(withSmallMemory(readBinary()));
  const module = compiled;
  return () => start(module);
}

function compile(binary: Buffer): object {
  return withoutOptimising(() => new WebAssembly.Module(binary));
}

function start(module: object): Draw {
  const fail = (): never => {
    throw new RangeError("Pikchr gave up on this diagram.");
  };
  const growTo = (bytes: number): boolean =>
    bytes <= MAX_MEMORY_BYTES && memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES)) > 0;
  const { exports } = new WebAssembly.Instance(module, { a: { a: fail, b: growTo, c: fail } });
  const { d: memory, e: construct, f: allocate, g: pikchr } = exports;
  construct();

  function store(text: string): number {
    const bytes = Buffer.from(`${text}\0`);
    const address = allocate(bytes.length) || fail();
    bytes.copy(Buffer.from(memory.buffer), address);
    return address;
  }

  return (source, isDark) => {
    const flags = PLAIN_TEXT_ERRORS | (isDark ? DARK_MODE : 0);
    const address = pikchr(store(source), store("pikchr"), flags, 0, 0) || fail();
    const heap = Buffer.from(memory.buffer);
    return heap.toString("utf8", address, heap.indexOf(0, address));
  };
}

/** V8 answers 16 MB for each diagram with a full garbage collection, which also costs it much of its optimised code. */
function withSmallMemory(binary: Buffer): Buffer {
  const section = binary.indexOf(LARGE_MEMORY);
  if (section < 0) {
    throw new Error("This version of pikchr-js does not declare the memory that is expected.");
  }
  SMALL_MEMORY.copy(binary, section);
  return binary;
}

/** The loader holds the binary as a string literal with a character for each byte, and a stand-in for NUL. */
function readBinary(): Buffer {
  const loader = String(require("pikchr-js/pikchr.js"));
  const literal = /(['"`])(?:\0|\\0|\\x00)asm[^\\'"`]*(?:(?:\\[\s\S]|(?!\1)['"`])[^\\'"`]*)*\1/.exec(loader)?.[0];
  if (literal === undefined) {
    throw new Error("This version of pikchr-js does not hold its binary where it is expected.");
  }
  const text: string = process.getBuiltinModule("node:vm").runInThisContext(literal);
  return Buffer.from(text.replace(/[^\0-\xff]/g, "\0"), "latin1");
}
