// Skins print `$title` raw, `$<title>` escaped, and pass it through `html` and `puts` alike. So that a user's text is
// escaped exactly once whichever they do, its markup characters travel through TH1 as Unicode noncharacters.
import { escapeHtml } from "../format/html.ts";

const MARKUP = "<>&\"'";
const STAND_INS = "\ufdd0\ufdd1\ufdd2\ufdd3\ufdd4";
const STAND_IN = /[\ufdd0-\ufdd4]/g;

export function shield(text: string): string {
  return text.replace(/[<>&"']/g, (character) => STAND_INS.charAt(MARKUP.indexOf(character)));
}

/** The original text, for commands that encode it in their own way. */
export function unshield(text: string): string {
  return text.replace(STAND_IN, (standIn) => MARKUP.charAt(STAND_INS.indexOf(standIn)));
}

/** For what a template has printed. */
export function escapeShielded(output: string): string {
  return output.replace(STAND_IN, (standIn) => escapeHtml(unshield(standIn)));
}
