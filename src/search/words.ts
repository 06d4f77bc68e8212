// Text as words. The index and every query go through here, so SQLite's own tokenizer only splits at spaces.

/** A word as it is indexed, and where it stands in the text. */
export interface Word {
  readonly folded: string;
  readonly start: number;
  readonly end: number;
}

/** Scripts written without spaces, or with endings joined on. Each letter is a word, and a run of them a phrase. */
const UNSPACED = ["Han", "Hiragana", "Katakana", "Hangul", "Bopomofo", "Thai", "Lao", "Khmer", "Myanmar"]
  .map((script) => `\\p{sc=${script}}`)
  .join("");
/** The kana length marks belong to no script, and the half-width voicing marks count as letters. */
const UNSPACED_LETTER = `(?=[\\p{L}\\p{N}])[${UNSPACED}ーｰ][\\p{M}ﾞﾟ]{0,8}`;
const MAX_WORD_LENGTH = 64;
const WORD = new RegExp(
  `${UNSPACED_LETTER}|(?:(?![${UNSPACED}ーｰ\\ufe0f])[\\p{L}\\p{N}\\p{M}]){1,${MAX_WORD_LENGTH}}|\\p{Extended_Pictographic}`,
  "gu",
);
const ASCII_WORD = new RegExp(`[a-z0-9]{1,${MAX_WORD_LENGTH}}`, "g");
const NOT_ASCII = /[^\0-\x7f]/;

/** Accents, the optional vowel signs of Hebrew and Arabic, and selectors of a letter's shape. */
const OPTIONAL_MARKS = /[\u0300-\u036f]|[\u0591-\u05c7]|\u0640|[\u064b-\u065f]|\u0670|\p{Variation_Selector}/gu;
/** Letters that Unicode does not take apart, but that people type without their stroke. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = { ø: "o", ł: "l", đ: "d", ħ: "h", æ: "ae", œ: "oe", ς: "σ" };

/** Without case, accents and typographic variants. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) {
    return text.toLowerCase();
  }
  const bare = canonical(text).normalize("NFKD").replace(OPTIONAL_MARKS, "");
  const lower = bare.toLowerCase().toUpperCase().toLowerCase();
  return lower.replace(/[øłđħæœς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter).normalize("NFC");
}

/** One spelling for texts that Unicode calls equal. A long run of marks is cut, as it would take quadratic time. */
export function canonical(text: string): string {
  return NOT_ASCII.test(text) ? text.replace(/([\p{M}ﾞﾟ]{8})[\p{M}ﾞﾟ]+/gu, "$1").normalize("NFC") : text;
}

/** The text must be canonical. */
export function* wordsOf(text: string): Generator<Word> {
  const isAscii = !NOT_ASCII.test(text);
  for (const { 0: word, index } of isAscii ? text.toLowerCase().matchAll(ASCII_WORD) : text.matchAll(WORD)) {
    // A compatibility form can hold spaces or punctuation, which would end the word for SQLite.
    const folded = isAscii ? word : fold(word).replace(/[^a-z0-9\x80-\uffff]/g, "");
    if (folded !== "") {
      yield { folded, start: index, end: index + word.length };
    }
  }
}

export function foldedWords(text: string): string[] {
  return Array.from(wordsOf(canonical(text)), ({ folded }) => folded);
}
