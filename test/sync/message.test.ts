import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ShaleError } from "../../src/format/errors.ts";
import { MessageWriter, readMessage } from "../../src/sync/message.ts";
import { propertyRuns } from "../support/property.ts";
import { testSite } from "../support/site.ts";
import { exchange } from "../support/sync.ts";

const bytes = fc.uint8Array({ maxLength: 60 }).map(Buffer.from);
const word = fc.stringMatching(/^[a-z0-9/é\\]{1,8}$/);

describe("a sync message", () => {
  it("reads back as it was written, whatever its payloads hold", () => {
    const card = fc.oneof(
      fc.record({
        name: fc.constantFrom("igot", "pragma"),
        args: fc.array(word),
        payload: fc.constant(Buffer.alloc(0)),
      }),
      fc.tuple(word, bytes).map(([hash, payload]) => ({ name: "file", args: [hash, `${payload.length}`], payload })),
    );
    const property = fc.property(fc.array(card), (cards) => {
      const writer = new MessageWriter();
      for (const { name, args, payload } of cards) {
        writer.card("#", "a comment");
        writer.card(name, ...args);
        writer.payload(payload);
      }
      expect([...readMessage(writer.toBytes())]).toMatchObject(cards);
    });
    fc.assert(property, propertyRuns());
  });

  it("is read or refused with a typed error, whatever its bytes", () => {
    const piece = fc.oneof(
      bytes,
      fc.constantFrom("\nfile a 9\n", "\nuvfile a 1 b 2 0\n", "config ", "1e9").map(Buffer.from),
    );
    const property = fc.property(fc.array(piece), (pieces) => {
      const message = Buffer.concat(pieces);
      try {
        expect([...readMessage(message)].every(({ end }) => end <= message.length + 1)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(ShaleError);
      }
    });
    fc.assert(property, propertyRuns());
  });

  it("never makes the server fail, whatever cards an administrator sends", async () => {
    const site = testSite();
    const hash = fc.constantFrom("a".repeat(40), "b".repeat(64), "da39a3ee5e6b4b0d3255bfef95601890afd80709");
    const literal = fc.constantFrom("1", "'css'", "'x'", "''", "'", "NULL", "X'00'", "value", "scom", "ssub", "1e999");
    const record = fc.array(literal, { maxLength: 4 }).map((words) => Buffer.from(words.join(" ")));
    const counted = (head, payload) => fc.tuple(head, payload).map(([line, body]) => [`${line} ${body.length}`, body]);
    const names = "clone igot gimme private reqconfig uvgimme uvfile cookie pragma".split(" ");
    const argument = fc.oneof(hash, word, fc.constantFrom("0", "1", "3", "/all", "ci-lock", "ci-unlock", "uv-hash"));
    const card = fc.oneof(
      fc
        .tuple(fc.constantFrom(...names), fc.array(argument, { minLength: 1, maxLength: 5 }))
        .map((all) => [all.flat().join(" ")]),
      counted(
        fc.array(hash, { minLength: 1, maxLength: 2 }).map((hashes) => `file ${hashes.join(" ")}`),
        fc.oneof(bytes, fc.constant(Buffer.from("0\n0;"))),
      ),
      counted(
        hash.map((name) => `cfile ${name} 0`),
        bytes,
      ),
      counted(fc.constantFrom("config /config", "config /shun", "config /subscriber", "config /other"), record),
    );
    const property = fc.asyncProperty(fc.array(card, { maxLength: 3 }), async (cards) => {
      const { text } = await exchange(site, [`push 0 ${site.repo.config.projectCode}`, ...cards.flat()], "alice");
      expect(text).toMatch(/# timestamp \S+ errors [01]\n$/);
      expect(text).not.toContain("server\\sfailed");
    });
    await fc.assert(property, propertyRuns());
  });
});
