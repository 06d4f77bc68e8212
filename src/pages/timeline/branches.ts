import { type Content, type Html, html } from "../../format/html.ts";
import { type Branch, listBranches, listLeaves, listTags, type NamedCheckins } from "../../repo/branches.ts";
import type { Page } from "../../skin/page.ts";
import type { Urls } from "../../web/urls.ts";
import { hashLink, timeTag } from "../parts.ts";
import { switcher } from "../switcher.ts";
import type { Visit } from "../visit.ts";
import { branchLink, tagLink } from "./labels.ts";
import { eventList } from "./list.ts";
import { historyTabs } from "./timeline.ts";
import { pager, readWindow } from "./window.ts";

const STATES = { open: "Open", closed: "Closed", all: "All" } as const;
type State = keyof typeof STATES;

/** /brlist[?open|closed|all]: the branches, the most recently changed first. */
export function showBranches(visit: Visit): Page {
  const { repo, sight, urls } = visit;
  const state = readState(visit, "all");
  const branches = listBranches(repo, sight).filter(({ isClosed }) => state !== (isClosed ? "open" : "closed"));
  const status = ({ name, isClosed, mergedInto }: Branch): Html =>
    html`<td>${isClosed === 1 && html`<span class="badge">closed</span> `}${mergedInto !== null && html`merged into ${branchLink(urls, mergedInto)} `}${name !== repo.config.mainBranch && html`<a href="${urls.to("/vdiff", { branch: name })}">Changes</a>`}</td>`;
  const rows = branches.map((branch) => namedRow(urls, branchLink(urls, branch.name), branch, status(branch)));
  const table = namedTable(
    ["Branch", "Last change", "Latest", "Check-ins", "Status"],
    rows,
    "There are no such branches.",
  );
  return {
    title: "Branches",
    body: html`${stateSwitcher(urls, "/brlist", state)}<div class="brlist">${table}</div>`,
    actions: historyTabs(visit, "/brlist"),
  };
}

/** /taglist: the tags that mark single check-ins. */
export function showTags(visit: Visit): Page {
  const { repo, sight, urls } = visit;
  const files = ({ hash }: NamedCheckins): Html => html`<td><a href="${urls.to("/dir", { ci: hash })}">Browse</a></td>`;
  const rows = listTags(repo, sight).map((tag) => namedRow(urls, tagLink(urls, tag.name), tag, files(tag)));
  const table = namedTable(["Tag", "Date", "Latest", "Check-ins", "Files"], rows, "No check-in has a tag.");
  return { title: "Tags", body: html`<div class="taglist">${table}</div>`, actions: historyTabs(visit, "/taglist") };
}

/** /leaves[?closed|all]: the check-ins that have no child on their own branch. */
export function showLeaves(visit: Visit): Page {
  const { repo, sight, urls, params } = visit;
  const state = readState(visit, "open");
  const filter = { rids: listLeaves(repo, sight, state), showsHidden: !params.flag("nohidden") };
  const window = readWindow(visit, { filter, phrases: [], isWhole: true });
  const list =
    window.events.length === 0 ? html`<p class="empty">There are no such leaves.</p>` : eventList(visit, window.events);
  return {
    title: "Leaves",
    body: html`${stateSwitcher(urls, "/leaves", state)}${list}${pager(window)}`,
    actions: historyTabs(visit, "/leaves"),
  };
}

function readState({ params }: Visit, fallback: State): State {
  return (["all", "closed", "open"] as const).find((state) => params.flag(state)) ?? fallback;
}

function stateSwitcher(urls: Urls, path: string, current: State): Html {
  const links = Object.entries(STATES).map(([state, label]) => ({
    label,
    href: urls.to(path, { [state]: true }),
    isCurrent: state === current,
  }));
  return html`<div class="view-bar">${switcher("State", links)}</div>`;
}

function namedRow(urls: Urls, name: Html, { date, hash, count }: NamedCheckins, lastCell: Content): Html {
  return html`<tr data-item><td>${name}</td><td>${timeTag(date)}</td><td>${hashLink(urls, hash)}</td><td>${count}</td>${lastCell}</tr>`;
}

function namedTable(headings: readonly string[], rows: readonly Html[], ifEmpty: string): Html {
  const head = headings.map((heading) => html`<th scope="col">${heading}</th>`);
  return rows.length === 0
    ? html`<p class="empty">${ifEmpty}</p>`
    : html`<div class="scroll"><table class="list"><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table></div>`;
}
