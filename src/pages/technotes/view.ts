import { NotFound } from "../../format/errors.ts";
import { shortHash } from "../../format/hash.ts";
import { type Html, html, joinHtml } from "../../format/html.ts";
import { readTechnote, requireTechnoteId, type TechnoteVersion, technoteVersions } from "../../repo/technotes.ts";
import type { Link, Page } from "../../skin/page.ts";
import type { Urls } from "../../web/urls.ts";
import { attachmentSection } from "../attachments/list.ts";
import { moderationNotice } from "../moderation/buttons.ts";
import { notice, timeTag } from "../parts.ts";
import type { Visit } from "../visit.ts";
import { renderWithClashes } from "../wiki/text.ts";
import { tagsOf } from "./note.ts";

export function technotesLink(urls: Urls): Link {
  return { label: "Technotes", href: urls.to("/timeline", { y: "e" }) };
}

/** /technote/ID: `aid` is the hash of an earlier version, or as in Fossil its row id. */
export function showTechnote(visit: Visit): Page {
  const { params, urls, visitor } = visit;
  const id = requireTechnoteId(visit, params.text("name"));
  const versions = technoteVersions(visit, id);
  const note = readTechnote(visit, chosenVersion(visit, versions));
  const { title, body, clashes } = renderWithClashes(visit, {
    text: note.text,
    mimetype: note.mimetype,
    place: "wiki",
    withContents: true,
  });
  const latest = urls.to(`/technote/${id}`);
  const isOld = note.hash !== versions[0]?.hash;
  const tags = tagsOf(note).map((t) => html`<a class="badge" href="${urls.to("/timeline", { t })}">${t}</a>`);
  const edit = { label: "Edit", href: urls.to("/technoteedit", { name: id }) };
  const versionItem = ({ hash, date }: TechnoteVersion): Html =>
    html`<li><a href="${urls.to(`/technote/${id}`, { aid: hash })}">${timeTag(date)}</a>${hash === note.hash && " (shown)"}</li>`;
  return {
    title: title ?? (note.comment || `Technote ${shortHash(id)}`),
    base: `/technote?name=${note.hash}`,
    breadcrumbs: [technotesLink(urls)],
    actions: [
      { label: "Read", href: latest, isCurrent: true },
      ...(visitor.can("checkIn") && visitor.can("editWiki") ? [edit] : []),
      {
        label: "In the timeline",
        href: urls.to("/timeline", { c: new Date(note.eventDate).toISOString().slice(0, -1) }),
      },
    ],
    body: html`${moderationNotice(visit, note)}
      ${isOld && notice("info", html`This is an earlier version. <a href="${latest}">See the note as it is now</a>.`)}
      ${!isOld && clashes > 0 && notice("warning", "This note needs a look. Edit it to settle where two edits clashed.")}
      <p class="muted">${timeTag(note.eventDate)}${note.user && `, by ${note.user}`} ${joinHtml(tags, " ")}</p>
      ${body}${attachmentSection(visit, { kind: "technote", id })}
      ${versions.length > 1 && html`<h2 class="section">Versions</h2><ul>${versions.map(versionItem)}</ul>`}`,
  };
}

/** The name itself may be the hash of a version. */
function chosenVersion({ params }: Visit, versions: readonly TechnoteVersion[]): TechnoteVersion {
  const aid = params.optional("aid");
  const wanted = (aid ?? params.text("name")).toLowerCase();
  const named = versions.find(({ rid }) => String(rid) === aid) ?? versions.find(({ hash }) => hash.startsWith(wanted));
  const version = aid === undefined ? (named ?? versions[0]) : named;
  if (version === undefined) {
    throw new NotFound(`This technote has no version "${aid}".`);
  }
  return version;
}
