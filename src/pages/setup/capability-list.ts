import { type Html, html } from "../../format/html.ts";

export const ROLE_MEMBERS: ReadonlyMap<string, string> = new Map([
  ["nobody", "Every visitor"],
  ["anonymous", "Everyone who is logged in, even as a guest"],
  ["reader", "Users with the letter u"],
  ["developer", "Users with the letter v"],
]);

const GROUPS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Roles: { u: "Reader", v: "Developer", a: "Administrator", s: "Setup: may do anything" },
  Code: {
    o: "Read files and check-ins",
    g: "Clone",
    z: "Download archives",
    i: "Check in",
    x: "Sync private branches",
    y: "Write unversioned files",
  },
  Wiki: { j: "Read", f: "Create pages", m: "Append", k: "Edit", l: "Moderate", b: "Attach files" },
  Tickets: { r: "Read", n: "Create", c: "Comment", w: "Edit", q: "Moderate", t: "Edit reports" },
  Forum: { 2: "Read", 3: "Post", 4: "Post without moderation", 5: "Moderate", 6: "Administer" },
  Other: {
    p: "Change own password",
    e: "See contact details",
    h: "Follow links in Fossil",
    7: "Receive alerts",
    A: "Send announcements",
    C: "Chat",
    D: "Debug",
  },
};

/** Whether the form has a box for the letter. One that it lacks, from a newer Fossil, is kept as it is. */
export function isListed(letter: string): boolean {
  return Object.values(GROUPS).some((group) => Object.hasOwn(group, letter));
}

/** Boxes called `cap`. `inherited` is what the user has in any case, through roles and other letters. */
export function capabilityBoxes(held: string, inherited: string, isLocked: (letter: string) => boolean): Html {
  const box = ([letter, label]: [string, string]): Html => html`<label>
<input type="checkbox" name="cap" value="${letter}"${held.includes(letter) && html` checked`}${isLocked(letter) && html` disabled`}>
<span class="hash muted">${letter}</span> <span>${label}</span>
${!held.includes(letter) && inherited.includes(letter) && html`<span class="badge">inherited</span>`}</label>`;
  const group = ([heading, letters]: [string, Readonly<Record<string, string>>]): Html =>
    html`<fieldset><legend>${heading}</legend>${Object.entries(letters).map(box)}</fieldset>`;
  return html`<div class="setup-capabilities">${Object.entries(GROUPS).map(group)}</div>`;
}
