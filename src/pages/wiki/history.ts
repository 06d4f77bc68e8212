import { blame } from "../../format/diff/blame.ts";
import { shortHash } from "../../format/hash.ts";
import { type Content, type Html, html } from "../../format/html.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import type { Page } from "../../skin/page.ts";
import { hiddenHeads } from "../../wiki/heads.ts";
import { type HistoryEntry, pageHistory } from "../../wiki/history.ts";
import { parseForkName } from "../../wiki/names.ts";
import { readVersion } from "../../wiki/versions.ts";
import { blameTable } from "../diff/blame.ts";
import { drawGraph } from "../graph/draw.ts";
import { HELD_BADGE } from "../moderation/buttons.ts";
import { count, notice, timeTag } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { pageFrame } from "./frame.ts";
import { requestedPage } from "./lookup.ts";
import { hiddenHeadsNotice } from "./notices.ts";

const ROWS = 100;
const MAX_BLAMED_LINES = 50_000;

/** /whistory?name=PAGE: the graph of versions, newest first, from row `skip`. */
export function showHistory(visit: Visit): Page {
  const { urls, params } = visit;
  const page = requestedPage(visit);
  const { name } = page;
  const skip = params.integer("skip") ?? 0;
  const history = pageHistory(visit, page);
  const shown = history.slice(skip, skip + ROWS);
  const known = new Set(history.map(({ hash }) => hash));
  const hidden = new Set(hiddenHeads(visit, page).map(({ hash }) => hash));
  const graph = drawGraph(
    shown.map(({ hash, parents }) => ({ id: hash, parents: parents.filter((each) => known.has(each)) })),
  );
  const rows = shown.map((entry, row) => {
    const { hash, user, date } = entry;
    const radio = (field: string, label: string, isChecked: boolean): Html =>
      html`<td><input type="radio" name="${field}" value="${hash}" aria-label="${label} ${shortHash(hash)}"${isChecked && html` checked`}></td>`;
    return html`<tr data-item><td class="graph-cell">${graph[row]}</td>
      <td><a href="${urls.to("/wdiff", { id: hash })}">${timeTag(date)}</a> <strong>${user}</strong>
        ${badges(entry, page, hidden)}<div class="muted">${readVersion(visit.repo, entry).comment}</div></td>
      <td><a class="hash" href="${urls.to(`/winfo/${hash}`)}">${shortHash(hash)}</a></td>
      ${radio("pid", "Compare from", row === 1)}${radio("id", "Compare to", row === 0)}</tr>`;
  });
  const pager = (label: string, to: number): Html =>
    html`<a href="${urls.to("/whistory", { name, skip: to || undefined })}">${label}</a>`;
  return {
    ...pageFrame(visit, name, "/whistory"),
    title: `History of ${name}`,
    body: html`${hiddenHeadsNotice(visit, page)}<form action="${urls.to("/wdiff")}">
      <p class="button-row wiki-toolbar"><span class="muted">${count(history.length, "version")}</span>
        <a class="button" href="${urls.to("/wblame", { name })}">Who wrote what</a>
        ${shown.length > 1 && html`<button>Compare the chosen two</button>`}</p>
      <div class="scroll"><table class="list wiki-history"><thead><tr><th><span class="visually-hidden">Graph</span></th>
        <th>Change</th><th>Version</th><th>From</th><th>To</th></tr></thead><tbody>${rows}</tbody></table></div></form>
      <p class="pager">${skip > 0 && pager("Newer", Math.max(skip - ROWS, 0))}
        ${history.length > skip + ROWS && pager("Older", skip + ROWS)}</p>`,
  };
}

function badges(entry: HistoryEntry, page: Version, hidden: ReadonlySet<string>): Content {
  const badge = (label: string, tone?: string): Html => html`<span class="badge ${tone}">${label}</span> `;
  return [
    entry.hash === page.hash && badge("current", "success"),
    hidden.has(entry.hash) && badge("hidden", "warning"),
    entry.visibility === "held" && HELD_BADGE,
    entry.visibility === "private" && badge("private", "warning"),
    entry.parents.length > 1 && badge("merge", "info"),
    entry.isDeleted && badge("deleted", "error"),
    entry.name !== page.name && badge(parseForkName(entry.name) ? "in a fork" : `as ${entry.name}`),
  ];
}

/** /wblame?name=PAGE: who wrote each line. */
export function showAuthors(visit: Visit): Page {
  const page = readVersion(visit.repo, requestedPage(visit));
  const isTooLong = page.text.split("\n", MAX_BLAMED_LINES + 1).length > MAX_BLAMED_LINES;
  return {
    ...pageFrame(visit, page.name, "/whistory"),
    title: `Who wrote ${page.name}`,
    isWide: true,
    body: isTooLong ? notice("info", "This page has too many lines to show who wrote each.") : authorTable(visit, page),
  };
}

function authorTable(visit: Visit, page: Version): Html {
  const { repo, urls } = visit;
  const history = pageHistory(visit, page);
  const byHash = new Map(history.map((entry) => [entry.hash, entry]));
  const authorship = blame(history.slice(history.findIndex(({ hash }) => hash === page.hash)), {
    text: (entry) => readVersion(repo, entry).text,
    parents: (entry) => entry.parents.flatMap((hash) => byHash.get(hash) ?? []),
  });
  const describe = ({ hash, user, date }: Version): Html =>
    html`<strong>${user}</strong> <a href="${urls.to("/wdiff", { id: hash })}">${timeTag(date)}</a>`;
  return blameTable(authorship, describe);
}
