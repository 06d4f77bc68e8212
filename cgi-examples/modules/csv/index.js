// Shows .csv files as tables, with the first row as the heading.

/** One field, quoted or bare, and the separator or line end after it. */
const fieldPattern = (separator) => new RegExp(`(?:"((?:[^"]|"")*)"|([^${separator}\\n]*))(${separator}|\\n|$)`, "gy");

function parse(text) {
  const clean = text.replace(/\r\n?/g, "\n").trimEnd();
  // Spreadsheets in much of Europe write semicolons.
  const separator = /^[^,\n]*;/.test(clean) ? ";" : ",";
  const rows = [[]];
  for (const [, quoted, bare, end] of clean.matchAll(fieldPattern(separator))) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? bare);
    if (end === "") {
      break;
    }
    if (end === "\n") {
      rows.push([]);
    }
  }
  return rows;
}

/** @type {import("shale-cgi").Module} */
module.exports = ({ html, renderer }) => {
  renderer({
    mimetypes: ["text/csv"],
    suffixes: ["csv"],
    render(text) {
      const [heading, ...rows] = parse(text);
      return html`<table>
        <thead><tr>${heading.map((cell) => html`<th>${cell}</th>`)}</tr></thead>
        <tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody>
      </table>`;
    },
  });
};
