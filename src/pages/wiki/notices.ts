// What a reader should know before the text of a page.
import { type Content, html } from "../../format/html.ts";
import type { Version } from "../../repo/wiki-versions.ts";
import type { Urls } from "../../web/urls.ts";
import { hiddenHeads } from "../../wiki/heads.ts";
import { homeOf } from "../../wiki/lineage.ts";
import { parseForkName } from "../../wiki/names.ts";
import { findFork } from "../../wiki/open-forks.ts";
import { findPage, heldEdit } from "../../wiki/pages.ts";
import { mayChange } from "../../wiki/rights.ts";
import { moderationNotice } from "../moderation/buttons.ts";
import { count, notice } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { byline, offer, pageLink, postButton } from "./parts.ts";

const MAX_LISTED_HEADS = 20;

/** Where the object is that a page such as `branch/trunk` describes. */
const SUBJECTS: Readonly<Record<string, (urls: Urls, name: string) => string>> = {
  branch: (urls, r) => urls.to("/timeline", { r }),
  tag: (urls, t) => urls.to("/timeline", { t }),
  checkin: (urls, name) => urls.to("/info", { name }),
  ticket: (urls, name) => urls.to("/tktview", { name }),
};

export function pageNotices(
  visit: Visit,
  page: Version,
  { isOld, clashes }: { isOld: boolean; clashes: number },
): Content {
  const hidden = [
    moderationNotice(visit, page),
    page.visibility === "private" && notice("warning", "This version is private."),
  ];
  if (isOld) {
    return [hidden, oldVersionNotice(visit, page)];
  }
  return [
    hidden,
    waitingNotice(visit, page),
    forkNotice(visit, page),
    ownForkNotice(visit, page.name),
    clashes > 0 && clashNotice(visit, page.name, clashes),
    hiddenHeadsNotice(visit, page),
    subjectNotice(visit, page.name),
  ];
}

function oldVersionNotice(visit: Visit, version: Version): Content {
  const name = homeOf(visit, version);
  return (
    findPage(visit, name)?.hash !== version.hash &&
    notice(
      "info",
      html`This is the version by ${byline(version)}. <a href="${visit.urls.wiki(name)}">See the page as it is now</a>.`,
    )
  );
}

function waitingNotice(visit: Visit, page: Version): Content {
  const held = visit.visitor.login !== undefined && heldEdit(visit, page.name, visit.visitor.login);
  if (!held || held.hash === page.hash) {
    return undefined;
  }
  return notice("info", html`<a href="${visit.urls.to(`/winfo/${held.hash}`)}">Your edit</a> waits for a moderator.`);
}

export function clashNotice(visit: Visit, name: string, clashes: number): Content {
  const resolve = html`<a class="button primary" href="${visit.urls.to("/wikiresolve", { name })}">Resolve</a>`;
  const message = `This page needs a look. Edits clashed in ${count(clashes, "place")}, and every passage was kept.`;
  return offer("warning", message, mayChange(visit, name) && resolve);
}

export function hiddenHeadsNotice(visit: Visit, page: Version): Content {
  const heads = hiddenHeads(visit, page);
  if (heads.length === 0) {
    return undefined;
  }
  const { urls } = visit;
  const { name } = page;
  const items = heads
    .slice(0, MAX_LISTED_HEADS)
    .map((head) => html`<li><a href="${urls.to("/wdiff", { id: head.hash })}">${byline(head)}</a></li>`);
  const merge = postButton(urls.to("/wikimerge", { name }), "Merge into the page", "primary");
  return notice(
    "warning",
    html`<p>The history of this page has forked, which hides ${count(heads.length, "edit")}:</p><ul>${items}</ul>
      ${mayChange(visit, name) && html`<div class="button-row">${merge}</div>`}`,
  );
}

/** On a fork itself. */
function forkNotice(visit: Visit, { name, hash }: Version): Content {
  const fork = parseForkName(name);
  if (fork === undefined) {
    return undefined;
  }
  const { urls } = visit;
  const page = findPage(visit, fork.page);
  return offer(
    "info",
    html`This is ${fork.login}’s fork of ${pageLink(urls, fork.page)}. It does not change that page until it is merged.`,
    [
      mayChange(visit, name) && postButton(urls.to("/wikimerge", { fork: name }), "Merge into the page", "primary"),
      page && html`<a class="button" href="${urls.to("/wdiff", { pid: page.hash, id: hash })}">Compare</a>`,
      mayChange(visit, name, "delete") &&
        html`<a class="button danger" href="${urls.to("/wikidelete", { name })}">Discard</a>`,
    ],
  );
}

/** On the page that the visitor has a fork of. */
export function ownForkNotice(visit: Visit, name: string): Content {
  const { login } = visit.visitor;
  const fork = login === undefined ? undefined : findFork(visit, login, name);
  return (
    fork !== undefined &&
    notice(
      "info",
      html`You have <a href="${visit.urls.wiki(fork.name)}">a fork of this page</a> that is not merged yet.`,
    )
  );
}

function subjectNotice({ repo, urls }: Visit, name: string): Content {
  const [, kind = "", subject = ""] = /^(branch|tag|checkin|ticket)\/(.+)/.exec(name) ?? [];
  const href = SUBJECTS[kind]?.(urls, subject);
  return (
    href !== undefined &&
    repo.config.flag("wiki-about", true) &&
    notice(
      "info",
      html`This page describes the ${kind.replace("checkin", "check-in")} <a href="${href}">${subject}</a>.`,
    )
  );
}
