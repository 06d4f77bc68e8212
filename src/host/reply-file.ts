// Whole replies on disk. This is not an SQLite file, so that a cold start can answer from it without loading SQLite.
//
// The file is a header, a table of slots and then records, appended as they come. A key's checksum picks its slot,
// which holds the place and checksum of the record. There are no locks: writers that collide leave a record that fails
// its checksum, as any other damage does, and that is a miss.
import { closeSync, ftruncateSync, readSync, writeSync } from "node:fs";
import { checksum } from "../format/checksum.ts";
import { errorCode } from "../format/errors.ts";
import { openPrivateFile } from "../repo/cache-files.ts";

export const MAX_REPLY_FILE_BYTES = 32 * 1024 * 1024;

const HEADER_BYTES = 4;
const SLOTS = 16_384;
const SLOT_BYTES = 12;
const RECORDS_START = HEADER_BYTES + SLOTS * SLOT_BYTES;

/** A key can be looked for in this many slots, side by side. */
const WAYS = 4;

export function readRecord(path: string, key: string): Buffer | undefined {
  return withFile(path, (descriptor, size) => {
    const prefix = Buffer.from(`${key}\0`);
    const slots = read(descriptor, firstSlot(key), WAYS * SLOT_BYTES);
    for (let at = 0; at < slots.length; at += SLOT_BYTES) {
      const [start, length] = [slots.readUInt32LE(at), slots.readUInt32LE(at + 4)];
      const record = length > 0 && start + length <= size ? read(descriptor, start, length) : undefined;
      if (record?.subarray(0, prefix.length).equals(prefix) && checksum(record) === slots.readUInt32LE(at + 8)) {
        return record.subarray(prefix.length);
      }
    }
    return undefined;
  });
}

/** The file is emptied when it is full, and when the stamp changes, since no key then matches the older records. */
export function writeRecord(path: string, stamp: string, key: string, value: Buffer): void {
  withFile(path, (descriptor, size) => {
    const record = Buffer.concat([Buffer.from(`${key}\0`), value]);
    const header = numbers(checksum(stamp));
    let start = Math.max(size, RECORDS_START);
    if (start + record.length > MAX_REPLY_FILE_BYTES || !read(descriptor, 0, HEADER_BYTES).equals(header)) {
      ftruncateSync(descriptor, 0);
      writeSync(descriptor, header, 0, HEADER_BYTES, 0);
      start = RECORDS_START;
    }
    const first = firstSlot(key);
    const slots = read(descriptor, first, WAYS * SLOT_BYTES);
    const starts = Array.from({ length: WAYS }, (_, way) => slots.readUInt32LE(way * SLOT_BYTES));
    const oldest = first + starts.indexOf(Math.min(...starts)) * SLOT_BYTES;
    writeSync(descriptor, record, 0, record.length, start);
    writeSync(descriptor, numbers(start, record.length, checksum(record)), 0, SLOT_BYTES, oldest);
  });
}

function firstSlot(key: string): number {
  return HEADER_BYTES + (checksum(key) % (SLOTS / WAYS)) * WAYS * SLOT_BYTES;
}

function numbers(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [index, value] of values.entries()) {
    bytes.writeUInt32LE(value, index * 4);
  }
  return bytes;
}

/** Whatever lies past the end of the file reads as zeros. */
function read(descriptor: number, start: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readSync(descriptor, bytes, 0, length, start);
  return bytes;
}

function withFile<T>(path: string, use: (descriptor: number, size: number) => T): T | undefined {
  try {
    const { descriptor, file } = openPrivateFile(path);
    try {
      return use(descriptor, Math.min(file.size, MAX_REPLY_FILE_BYTES));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    if (errorCode(error) === "") {
      throw error;
    }
    return undefined;
  }
}
