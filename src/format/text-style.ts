// Writing a changed text back as its file was written, so that only the change shows in a diff.
import { diffLines, splitLines } from "./diff/lines.ts";
import { newEffort } from "./diff/sequence.ts";
import { BadInput } from "./errors.ts";
import { decodeText } from "./text.ts";

type Encoder = (text: string) => Buffer;

const UNICODE_ENCODERS: readonly Encoder[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];

/** Whether a file can be read as text and written again without any byte changing. */
export function isRewritable(bytes: Buffer): boolean {
  return encoderOf(bytes) !== undefined;
}

/** A text with LF line endings, in the encoding and with the line endings of the original. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const encode = encoderOf(original);
  if (encode === undefined) {
    throw new BadInput("The file mixes encodings, and could not be written back without damage.");
  }
  return encode(withEndingsOf(decodeText(original), text));
}

function encoderOf(bytes: Buffer): Encoder | undefined {
  const text = decodeText(bytes);
  const marked = UNICODE_ENCODERS.map((encode) => (each: string) => encode(`\ufeff${each}`));
  const unicode = [...UNICODE_ENCODERS, ...marked].find((encode) => encode(text).equals(bytes));
  return unicode ?? (text.length === bytes.length && !text.includes("\ufffd") ? encodeWindows1252 : undefined);
}

function encodeWindows1252(text: string): Buffer {
  const upperHalf = decodeText(Buffer.from(Array.from({ length: 0x80 }, (_, index) => 0x80 + index)));
  const bytes = text.replace(/[^\0-\x7f]/gu, (character) => {
    const index = upperHalf.indexOf(character);
    if (index < 0) {
      throw new BadInput(`The file is in Windows-1252, which does not have the character "${character}".`);
    }
    return String.fromCharCode(0x80 + index);
  });
  return Buffer.from(bytes, "latin1");
}

/** A line that has not changed keeps its own ending, and any other gets the commonest. */
function withEndingsOf(original: string, text: string): string {
  const endings: readonly string[] = original.match(/\r\n?|\n/g) ?? [];
  const uses = (ending: string): number => endings.filter((each) => each === ending).length;
  const usual = ["\n", "\r\n", "\r"].reduce((a, b) => (uses(b) > uses(a) ? b : a));
  const parts: (readonly string[])[] = [];
  let position = 0;
  for (const { oldStart, oldEnd, newStart, newEnd } of diffLines(splitLines(original), splitLines(text), newEffort())) {
    parts.push(endings.slice(position, oldStart), new Array<string>(newEnd - newStart).fill(usual));
    position = oldEnd;
  }
  const kept = [...parts, endings.slice(position)].flat();
  let line = 0;
  return text.replace(/\n/g, () => kept[line++] ?? usual);
}
