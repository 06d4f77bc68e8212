import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ShaleError } from "../../src/format/errors.ts";
import { decodePairs, encodePairs, encodeRecords, RecordReader } from "../../src/gateway/fastcgi-records.ts";
import { ScgiReader } from "../../src/gateway/scgi-request.ts";
import { requestFromVariables } from "../../src/gateway/variables.ts";
import { fastCgiRequest, scgiRequest } from "../support/clients.ts";
import { propertyRuns } from "../support/property.ts";
import { cgiVariables } from "../support/server.ts";

const bytes = (maxLength) => fc.uint8Array({ maxLength, size: "max" }).map((array) => Buffer.from(array));
const text = fc.string({ unit: "grapheme", maxLength: 200, size: "max" });
const cuts = fc.array(fc.nat(), { maxLength: 8 });
const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });

function split(whole, places) {
  const ends = [...places.map((place) => place % (whole.length + 1)).sort((a, b) => a - b), whole.length];
  return ends.map((end, index) => whole.subarray(ends[index - 1] ?? 0, end));
}

function damaged(whole, changes) {
  const copy = Buffer.from(whole);
  for (const [place, value] of changes) {
    copy[place % copy.length] = value;
  }
  return copy;
}

function expectResultOrRefusal(parse) {
  try {
    parse();
  } catch (error) {
    expect(error).toBeInstanceOf(ShaleError);
  }
}

describe("FastCGI records", () => {
  const record = fc.record({ type: fc.nat(255), id: fc.nat(65_535), content: bytes(300), padding: fc.nat(255) });

  it("are read back with any padding, however the bytes are cut", () => {
    const property = fc.property(fc.array(record), cuts, (records, places) => {
      const wire = records.flatMap(({ type, id, content, padding }) => [
        encodeRecords(type, id, content).fill(padding, 6, 7),
        Buffer.alloc(padding),
      ]);
      const reader = new RecordReader();
      const read = split(Buffer.concat(wire), places).flatMap((piece) => reader.push(piece));
      const brief = ({ type, id, content }) => `${type} ${id} ${content.toString("hex")}`;
      expect(read.map(brief)).toEqual(records.map(brief));
    });
    fc.assert(property, propertyRuns());
  });

  it.each([65_527, 65_528, 65_529, 200_000])("carry %i bytes without an empty record, which would end them", (size) => {
    const contents = new RecordReader().push(encodeRecords(6, 1, Buffer.alloc(size))).map(({ content }) => content);
    expect(Buffer.concat(contents).length).toBe(size);
    expect(contents.filter(({ length }) => length === 0)).toEqual([]);
  });

  it("carry pairs of any length", () => {
    const property = fc.property(fc.array(fc.tuple(text, text), { maxLength: 4 }), (pairs) => {
      expect(decodePairs(encodePairs(pairs))).toEqual(pairs);
    });
    fc.assert(property, propertyRuns(100));
  });

  it("are read or refused when damaged", () => {
    const sound = fastCgiRequest(cgiVariables("/wiki?name=A"), "body");
    const property = fc.property(damage, cuts, (changes, places) =>
      expectResultOrRefusal(() => {
        const reader = new RecordReader();
        const records = split(damaged(sound, changes), places).flatMap((piece) => reader.push(piece));
        requestFromVariables(Object.fromEntries(decodePairs(records[1]?.content ?? sound)), Buffer.alloc(0));
      }),
    );
    fc.assert(property, propertyRuns(1000));
  });
});

describe("an SCGI request", () => {
  const value = text.filter((candidate) => !candidate.includes("\0"));
  const variables = fc.dictionary(fc.stringMatching(/^X[A-Z_]{1,9}$/), value, { maxKeys: 4 });

  it("is read back at its last byte, however the bytes are cut", () => {
    const property = fc.property(variables, bytes(300), cuts, (given, body, places) => {
      const sent = { ...given, CONTENT_LENGTH: String(body.length), SCGI: "1" };
      const reader = new ScgiReader();
      const pieces = split(scgiRequest(sent, body), places).filter(({ length }) => length > 0);
      const results = pieces.map((piece) => reader.push(piece));
      expect(results.filter(Boolean)).toHaveLength(1);
      expect({ ...results.at(-1).variables }).toEqual(sent);
      expect(results.at(-1).body.equals(body)).toBe(true);
    });
    fc.assert(property, propertyRuns());
  });

  it("is read or refused when damaged", () => {
    const sound = scgiRequest(cgiVariables("/wiki?name=A", { body: "body" }), "body");
    const property = fc.property(damage, (changes) =>
      expectResultOrRefusal(() => {
        const request = new ScgiReader().push(damaged(sound, changes));
        return request && requestFromVariables(request.variables, request.body);
      }),
    );
    fc.assert(property, propertyRuns(1000));
  });

  it.each(["GET / HTTP/1.1", ":", "99999999999", "999999:", "4:a\0b\0;", "3:a\0b,", "2:a\0,"])("refuses %j", (sent) => {
    expect(() => new ScgiReader().push(Buffer.from(sent))).toThrow(/SCGI request/);
  });
});
