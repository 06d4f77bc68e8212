/** Fossil's capability letters, by the names that routes and handlers use. */
export const LETTERS = {
  readFiles: "o",
  checkIn: "i",
  clone: "g",
  downloadArchives: "z",
  followLinks: "h",
  readWiki: "j",
  createWiki: "f",
  appendWiki: "m",
  editWiki: "k",
  moderateWiki: "l",
  attach: "b",
  changePassword: "p",
  syncPrivate: "x",
  writeUnversioned: "y",
  readTickets: "r",
  createTickets: "n",
  appendTickets: "c",
  editTickets: "w",
  moderateTickets: "q",
  editReports: "t",
  readContacts: "e",
  readForum: "2",
  postForum: "3",
  postForumUnmoderated: "4",
  moderateForum: "5",
  administerForum: "6",
  receiveAlerts: "7",
  announce: "A",
  chat: "C",
  debug: "D",
  administer: "a",
  setUp: "s",
} as const;

export type Capability = keyof typeof LETTERS;

const IMPLIED: Readonly<Record<string, string>> = {
  s: "a",
  a: Object.values(LETTERS).join("").replace(/[sxy]/g, ""),
  i: "o",
  k: "jm",
  w: "rnc",
  "3": "2",
  "4": "3",
  "5": "4",
  "6": "5",
};

/** The letters with all that they imply, sorted. `u` and `v` stand for the letters of the two roles. */
export function expandLetters(letters: string, lettersOf: (role: "reader" | "developer") => string): string {
  const held = new Set(letters);
  // Iterating a set also visits what is added on the way.
  for (const letter of held) {
    const role = letter === "u" ? "reader" : letter === "v" ? "developer" : undefined;
    for (const implied of role === undefined ? (IMPLIED[letter] ?? "") : lettersOf(role)) {
      held.add(implied);
    }
  }
  return [...held].sort().join("");
}
