import { shortHash } from "../../format/hash.ts";
import { type Content, type Html, html, joinHtml } from "../../format/html.ts";
import { childrenOf, parentsOf, picksOf } from "../../repo/ancestry.ts";
import { type Labels, labelsOf } from "../../repo/branches.ts";
import { eventsOf, originalOf, type TimelineEvent } from "../../repo/events.ts";
import { changesIn } from "../../repo/file-history.ts";
import type { Link, Page } from "../../skin/page.ts";
import { factTable, hashLink, timeTag } from "../parts.ts";
import { renderComment } from "../render.ts";
import { relatedTickets } from "../tickets/parts.ts";
import { aboutSection } from "../timeline/about.ts";
import { branchLink, stateBadges, tagLink, tintStyle, userLink } from "../timeline/labels.ts";
import { eventList, mentioningEvents } from "../timeline/list.ts";
import type { Visit } from "../visit.ts";
import { changesSection } from "./changes.ts";
import { archiveLinks, requireVersion, summaryOf } from "./version.ts";

const MAX_RELATIVES = 20;

/** /ci/NAME?diff=0|1|2&w&dc=&glob= */
export function showCheckin(visit: Visit): Page {
  return checkinPage(visit, requireVersion(visit, visit.params.text("name")));
}

export function checkinPage(visit: Visit, checkin: TimelineEvent): Page {
  const { repo, sight, urls } = visit;
  const { rid, hash } = checkin;
  const parents = (parentsOf(repo, sight, [rid]).get(rid) ?? []).flatMap((parent) => eventsOf(repo, sight, [parent]));
  const patch = parents[0] && urls.to("/vpatch", { from: parents[0].hash, to: hash });
  const mentions = mentioningEvents(visit, hash);
  const mentioned =
    mentions.length > 0 &&
    html`<section class="mentions"><h2>Mentioned in</h2>${eventList(visit, mentions, { hasGraph: false })}</section>`;
  return {
    title: `Check-in ${shortHash(hash)}`,
    body: html`<section class="card checkin"${tintStyle(checkin.colour)}><div class="infoComment">${renderComment(visit, checkin.comment)}</div>${facts(visit, checkin, parents)}</section>
${aboutSection(visit, "checkin", hash)}${mentioned}${changesSection(visit, changesIn(repo, sight, [rid]), hash, patch)}`,
    actions: checkinTabs(visit, hash, "/info"),
    isWide: true,
  };
}

export function checkinTabs(visit: Visit, hash: string, current: "/info" | "/ci_edit"): Link[] {
  const { urls, visitor } = visit;
  const edit = { label: "Edit", href: urls.to("/ci_edit", { r: hash }), isCurrent: current === "/ci_edit" };
  return [
    { label: "Changes", href: urls.info(hash), isCurrent: current === "/info" },
    { label: "Files", href: urls.to("/dir", { ci: hash }) },
    { label: "In the timeline", href: `${urls.to("/timeline", { c: hash, unhide: true })}#selected` },
    ...(visitor.can("checkIn") ? [edit] : []),
    ...archiveLinks(visit, hash),
  ];
}

function facts(visit: Visit, checkin: TimelineEvent, parents: readonly TimelineEvent[]): Html {
  const { repo, sight, urls } = visit;
  const { rid, hash, user, date } = checkin;
  const labels = labelsOf(repo, sight, [rid]).get(rid) as Labels;
  const original = originalOf(repo, rid);
  const picks = picksOf(repo, rid);
  const listed = (events: readonly TimelineEvent[]): Content =>
    events.length > 0 &&
    events
      .slice(0, MAX_RELATIVES)
      .map((event) => html`<div class="relative">${hashLink(urls, event.hash)} ${summaryOf(event)}</div>`);
  const picked = (own: "parent" | "child", isBackout: 0 | 1): Content => {
    const others = picks.filter((pick) => pick[own] === rid && pick.isBackout === isBackout);
    return listed(
      eventsOf(
        repo,
        sight,
        others.map((pick) => (own === "parent" ? pick.child : pick.parent)),
      ),
    );
  };
  const timelines = Object.entries({ ancestors: "p", descendants: "d", family: "f" }).map(
    ([label, parameter]) => html`<a href="${urls.to("/timeline", { [parameter]: hash, unhide: true })}">${label}</a>`,
  );
  return factTable({
    Author: html`${userLink(urls, user)}${original.user !== user && ` (at first ${original.user})`} on ${timeTag(date)}${original.date !== date && html` (at first ${timeTag(original.date)})`}`,
    "First comment": original.comment !== checkin.comment && renderComment(visit, original.comment),
    Branch: html`${labels.branch !== undefined && branchLink(urls, labels.branch)}${stateBadges(labels)}`,
    Tags:
      labels.tags.length > 0 &&
      joinHtml(
        labels.tags.map((tag) => tagLink(urls, tag)),
        " ",
      ),
    Parent: listed(parents.slice(0, 1)),
    Merges: listed(parents.slice(1)),
    "Cherry-picks": picked("child", 0),
    "Backs out": picked("child", 1),
    Children: listed(eventsOf(repo, sight, childrenOf(repo, sight, rid))),
    "Cherry-picked in": picked("parent", 0),
    "Backed out in": picked("parent", 1),
    Tickets: relatedTickets(visit, checkin),
    Timelines: joinHtml(timelines, " · "),
    Hash: html`<a class="hash" href="${urls.to(`/artifact/${hash}`)}">${hash}</a>`,
  });
}
