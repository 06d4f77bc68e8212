// While any flag differs from its default, V8 refuses the compiled form of a chunk, and compiles its source instead.
import { setV8Flag } from "./bindings.ts";

/** How much a WebAssembly function runs before it is optimised. */
const DEFAULT_TIERING_BUDGET = 1_800_000;
const ENDLESS_BUDGET = 2 ** 31 - 1;

const HEAP_GROWTH_PERCENT = 50;

/** Compiles WebAssembly that V8 will be slow to optimise. For Pikchr, optimising takes 15 MB and saves little. */
export function withoutOptimising<T>(compile: () => T): T {
  setV8Flag("wasm-tiering-budget", ENDLESS_BUDGET);
  try {
    return compile();
  } finally {
    setV8Flag("wasm-tiering-budget", DEFAULT_TIERING_BUDGET);
  }
}

/** On a machine with much memory, V8 would let garbage grow to three times the size of what is in use. */
export function limitHeapGrowth(): void {
  setV8Flag("heap-growing-percent", HEAP_GROWTH_PERCENT);
}
