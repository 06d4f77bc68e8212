import type { Blame } from "../../format/diff/blame.ts";
import { type Content, type Html, html } from "../../format/html.ts";
import { notice } from "../parts.ts";

/** Each run of lines from one version, beside what `describe` says of that version. */
export function blameTable<Version>(blame: Blame<Version>, describe: (version: Version) => Content): Html {
  const runs: { version: Version; lines: Html[] }[] = [];
  blame.lines.forEach(({ text, version }, index) => {
    const line = html`<div id="L${index + 1}"><a href="#L${index + 1}">${index + 1}</a><code>${text}</code></div>`;
    const run = runs.at(-1);
    if (run?.version === version) {
      run.lines.push(line);
    } else {
      runs.push({ version, lines: [line] });
    }
  });
  const rows = runs.map(
    ({ version, lines }) => html`<tr><th scope="row">${describe(version)}</th><td>${lines}</td></tr>`,
  );
  const partial = "Only the newer history was read. Lines given to the oldest version here may be older still.";
  return html`${!blame.isComplete && notice("info", partial)}<table class="blame">${rows}</table>`;
}
