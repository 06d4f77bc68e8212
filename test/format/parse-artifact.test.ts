import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildArtifact } from "../../src/format/build-artifact.ts";
import { writeCards } from "../../src/format/cards.ts";
import { digest } from "../../src/format/hash.ts";
import { parseArtifact } from "../../src/format/parse-artifact.ts";
import { anyArtifact } from "../support/artifacts.ts";
import { fossil } from "../support/fossil.ts";
import { describeWith } from "../support/programs.ts";
import { propertyRuns } from "../support/property.ts";
import { scratchFolder } from "../support/scratch.ts";

const HASH = "a".repeat(40);
const DATE = "D 2020-01-02T03:04:05";
const ODD_CARDS = [
  ...`${DATE}|D 2020-02-31|D 2020-13-01|D|C|C a|C a b|P|P ${HASH}|P ${HASH.toUpperCase()}|P a|N a|U|U a|X a||R a`.split(
    "|",
  ),
  ...`F a|F a ${HASH}|F ../a ${HASH}|F a//b ${HASH}|F a\\\\b ${HASH}|B ${HASH}|Q ${HASH}|M ${HASH}|K ${HASH}`.split(
    "|",
  ),
  ...`T +a *|T +z *|T *z *|T z *|T +z ${HASH}|L a\\s\\sb|L \\sa|J a|H a|I ${HASH}|G ${HASH}|A a b|W 0\n`.split("|"),
];

/** A well-formed artifact with one line added, dropped, doubled or moved, and a true checksum. */
const nearArtifact = fc
  .tuple(anyArtifact, fc.nat(), fc.nat(3), fc.constantFrom(...ODD_CARDS))
  .map(([artifact, place, edit, odd]) => {
    const lines = String(buildArtifact(artifact)).split("\n").slice(0, -2);
    const at = place % lines.length;
    const sortedPlace = lines.findLastIndex((line) => /^[A-W] /.test(line) && line[0] < (odd[0] ?? "")) + 1;
    const edits = [
      lines.toSpliced(sortedPlace, lines[sortedPlace]?.[0] === odd[0] ? place % 2 : 0, odd),
      lines.toSpliced(at, 1),
      lines.toSpliced(at, 0, lines[at]),
      [lines[at], ...lines.toSpliced(at, 1)],
    ];
    return writeCards(edits[place % 3 === 0 ? edit : 0]);
  });

describe("an artifact", () => {
  it("reads back as the value that it was built from", () => {
    const property = fc.property(anyArtifact, (artifact) => {
      expect(parseArtifact(buildArtifact(artifact))).toEqual(artifact);
    });
    fc.assert(property, propertyRuns());
  });

  it("is plain content once any byte has changed", () => {
    const property = fc.property(anyArtifact, fc.nat(), fc.integer({ min: 1, max: 255 }), (artifact, place, bits) => {
      const bytes = buildArtifact(artifact);
      bytes[place % bytes.length] ^= bits;
      expect(parseArtifact(bytes)).toBeUndefined();
    });
    fc.assert(property, propertyRuns());
  });

  it.each(["PGP", "SSH"])("is read from inside a %s signature", (scheme) => {
    const cards = writeCards(["C Signed", DATE, "U alice"]);
    const signed = `-----BEGIN ${scheme} SIGNED MESSAGE-----\nHash: SHA1\n\n${cards}-----BEGIN ${scheme} SIGNATURE-----\n\nabc\n`;
    expect(parseArtifact(Buffer.from(signed))).toMatchObject({ kind: "checkin", comment: "Signed" });
  });

  it("may have a comment and file names in Windows-1252", () => {
    const body = Buffer.from(`C caf\xe9\n${DATE}\nF \x80 ${HASH}\nF \xe9 ${HASH}\n`, "latin1");
    const artifact = parseArtifact(Buffer.concat([body, Buffer.from(`Z ${digest("md5", body)}\n`)]));
    expect(artifact).toMatchObject({ comment: "café", files: [{ path: "€" }, { path: "é" }] });
  });
});

describeWith(["fossil"], "the grammar", () => {
  const file = join(scratchFolder(), "artifact");

  function expectStockVerdict(bytes) {
    writeFileSync(file, bytes);
    const verdict = fossil(["test-parse-manifest", file]);
    expect(parseArtifact(bytes) !== undefined, `${verdict}${bytes}`).toBe(verdict.includes("manifest_parse() worked"));
  }

  it("accepts what stock Fossil accepts, and nothing else", () => {
    fc.assert(fc.property(nearArtifact, expectStockVerdict), { ...propertyRuns(300), endOnFailure: true });
  });

  it.each([
    [[DATE, "P", `T +z ${HASH}`, "U a"]],
    [[DATE, "P", `R ${"a".repeat(32)}`]],
    [["C a", DATE, `P ${HASH} `]],
    [["C a", `${DATE}\r`]],
    [[DATE, "L a", "U a", "W 1x\na"]],
    [[DATE, "L a", "U a", "W x\n"]],
    [[DATE, "L a", "U a", "W \n"]],
  ])("has the same verdict on the odd cards %j", (lines) => expectStockVerdict(writeCards(lines)));
});
