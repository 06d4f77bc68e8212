import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { applyDelta, createDelta, deltaTargetSize } from "../../src/format/delta.ts";
import { ShaleError } from "../../src/format/errors.ts";
import { propertyRuns } from "../support/property.ts";

/** Two texts made of the same blocks, so that there is something to copy. */
const versions = fc
  .tuple(
    fc.array(fc.uint8Array({ maxLength: 80, size: "max" }), { minLength: 1 }),
    fc.array(fc.nat()),
    fc.array(fc.nat()),
  )
  .map(([blocks, ...picks]) => picks.map((pick) => Buffer.concat(pick.map((index) => blocks[index % blocks.length]))));

describe("a delta", () => {
  it("is applied as stock Fossil wrote it", () => {
    const source = Buffer.from("hello world, hello world, hello fossil\n");
    const delta = Buffer.from("i\nW@0,D:there fossil\nqmKSW;");
    expect(String(applyDelta(source, delta))).toBe("hello world, hello world, hello there fossil\n");
  });

  it("makes the target that it was made for", () => {
    const property = fc.property(versions, ([source, target]) => {
      const delta = createDelta(source, target);
      expect(deltaTargetSize(delta)).toBe(target.length);
      expect(applyDelta(source, delta)).toEqual(target);
    });
    fc.assert(property, propertyRuns());
  });

  it("is refused with a typed error when a byte is changed or it is cut, or else still makes a text of the promised size", () => {
    const property = fc.property(versions, fc.nat(), fc.option(fc.nat(255)), ([source, target], place, byte) => {
      const delta = createDelta(source, target);
      const at = place % delta.length;
      const damaged = byte === null ? delta.subarray(0, at) : delta.fill(byte, at, at + 1);
      let result: Buffer;
      try {
        result = applyDelta(source, damaged);
      } catch (error) {
        expect(error).toBeInstanceOf(ShaleError);
        return;
      }
      expect(result).toHaveLength(target.length);
    });
    fc.assert(property, propertyRuns());
  });
});
