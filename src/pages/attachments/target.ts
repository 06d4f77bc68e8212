// What differs between the attachments of a page, a ticket and a technote.
import type { Capability } from "../../auth/capabilities.ts";
import { BadInput, NotFound } from "../../format/errors.ts";
import { shortHash } from "../../format/hash.ts";
import { type Attachment, attachmentByRid, type Target } from "../../repo/attachments.ts";
import { findArtifact } from "../../repo/names.ts";
import { requireTechnoteId } from "../../repo/technotes.ts";
import { requireTicket } from "../../repo/tickets.ts";
import type { Link } from "../../skin/page.ts";
import type { Query, Urls } from "../../web/urls.ts";
import { followPointers } from "../../wiki/lineage.ts";
import { findPage } from "../../wiki/pages.ts";
import type { Visit } from "../visit.ts";

type Act = "read" | "add" | "delete";

/** Every one of the capabilities is needed. */
const RIGHTS: Readonly<Record<Target["kind"], Record<Act, readonly Capability[]>>> = {
  page: { read: ["readWiki"], add: ["attach", "appendWiki"], delete: ["editWiki"] },
  tkt: { read: ["readTickets"], add: ["attach", "appendTickets"], delete: ["editTickets"] },
  technote: { read: ["readWiki"], add: ["attach", "appendWiki", "checkIn"], delete: ["editWiki", "checkIn"] },
};

export const KINDS = ["page", "tkt", "technote"] as const;

export function may({ visitor }: Visit, act: Act, kind: Target["kind"]): boolean {
  return RIGHTS[kind][act].every((capability) => visitor.can(capability));
}

export function requireRights({ visitor }: Visit, act: Act, kind: Target["kind"]): void {
  for (const capability of RIGHTS[kind][act]) {
    visitor.require(capability);
  }
}

/** The target that the parameter `page`, `tkt` or `technote` names. A page is followed through its renames. */
export function findTarget(visit: Visit, act: Act): Target | undefined {
  const kind = KINDS.find((name) => visit.params.optional(name) !== undefined);
  if (kind === undefined) {
    return undefined;
  }
  requireRights(visit, act, kind);
  const name = visit.params.text(kind);
  if (kind !== "page") {
    return {
      kind,
      id: kind === "tkt" ? requireTicket(visit.repo, visit.sight, name).id : requireTechnoteId(visit, name),
    };
  }
  const page = findPage(visit, name);
  return { kind, id: page === undefined ? name : followPointers(visit, page).name };
}

export function requireTarget(visit: Visit, act: Act): Target {
  const target = findTarget(visit, act);
  if (target === undefined) {
    throw new BadInput('One of the parameters "page", "tkt" and "technote" is needed.');
  }
  return target;
}

/** By the hash of its own artifact, which is not the hash of its file. */
export function requireAttachment(visit: Visit, hash: string, act: Act): Attachment {
  const artifact = findArtifact(visit.repo, visit.sight, hash);
  const attachment = artifact && attachmentByRid(visit, artifact.rid);
  if (attachment === undefined) {
    throw new NotFound(`There is no attachment "${hash}".`);
  }
  requireRights(visit, act, attachment.target.kind);
  return attachment;
}

export function targetQuery({ kind, id }: Target): Query {
  return { [kind]: id };
}

export function targetLink(urls: Urls, { kind, id }: Target): Link {
  if (kind === "page") {
    return { label: id, href: urls.wiki(id) };
  }
  return kind === "tkt"
    ? { label: `Ticket ${shortHash(id)}`, href: urls.to(`/tktview/${id}`) }
    : { label: `Technote ${shortHash(id)}`, href: urls.to(`/technote/${id}`) };
}
