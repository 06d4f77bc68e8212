// People who edit a wiki over HTTP while something goes wrong. Free of vitest, so that the benchmark can use it too.

const SECTIONS = ["One", "Two", "Three", "Four"];

/** The first text of a page to which `Editors` add lines. */
export const OUTLINE = SECTIONS.map((title) => `## ${title}\n\n`).join("");

/** Adds unique words to pages through the JSON API, and remembers which of them the server acknowledged. */
export class Editors {
  acknowledged = [];
  #count = 0;

  constructor(login, password) {
    this.authorization = `Basic ${Buffer.from(`${login}:${password}`).toString("base64")}`;
  }

  /** Reads a page, and saves it with one more line. Gives the `status` and `body` of the last reply. */
  async edit(url, title, padding = "") {
    const number = this.#count++;
    const word = `edit${number}x`;
    const read = await this.#ask(`${url}/wiki/page/${encodeURIComponent(title)}.json`);
    if (read.status !== 200) {
      return read;
    }
    const record = JSON.parse(read.body);
    const heading = `## ${SECTIONS[number % SECTIONS.length]}\n\n`;
    const text = record.text.replace(heading, `${heading}- ${word}${padding}\n`);
    const saved = await this.#ask(`${url}/wiki/page`, { method: "POST", body: JSON.stringify({ ...record, text }) });
    if (saved.status === 200) {
      this.acknowledged.push({ title, word });
    }
    return saved;
  }

  /** The acknowledged edits that are missing from the pages, as `textOf` reads them. */
  lost(textOf) {
    const titles = new Set(this.acknowledged.map(({ title }) => title));
    const words = new Map([...titles].map((title) => [title, new Set(textOf(title).match(/edit\d+x/g))]));
    return this.acknowledged.filter(({ title, word }) => !words.get(title).has(word));
  }

  async #ask(url, options) {
    const headers = { authorization: this.authorization, "content-type": "application/json" };
    const response = await fetch(url, { headers, ...options });
    return { status: response.status, body: await response.text() };
  }
}
