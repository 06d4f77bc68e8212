import { createDelta } from "fossil-delta";
import { compress } from "../../src/format/compress.ts";
import { digest } from "../../src/format/hash.ts";

/**
 * Stores a text and then `length` versions of it, each a delta from the one before, with none of the checks of a real
 * write. Returns the hash of the last. If `isCircular`, the first rests on the last.
 */
export function addDeltaChain({ sql }, length, { text = "", isCircular = false } = {}) {
  return sql.transaction(() => {
    const links = [];
    for (let number = 0; number <= length; number++) {
      const source = links.at(-1);
      const bytes = Buffer.from(`${text}\nVersion ${number}`);
      const hash = digest("sha1", bytes);
      const content = compress(source === undefined ? bytes : createDelta(source.bytes, bytes));
      const rid = sql.run("INSERT INTO blob(size, uuid, content) VALUES (?, ?, ?)", bytes.length, hash, content).rowid;
      if (source !== undefined) {
        sql.run("INSERT INTO delta VALUES (?, ?)", rid, source.rid);
      }
      links.push({ rid, hash, bytes });
    }
    if (isCircular) {
      sql.run("INSERT INTO delta VALUES (?, ?)", links[0].rid, links.at(-1).rid);
    }
    return links.at(-1).hash;
  });
}
