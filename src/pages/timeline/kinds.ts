import type { Capability } from "../../auth/capabilities.ts";
import type { Visitor } from "../../auth/visitor.ts";
import { EVENT_TYPES, type EventType } from "../../repo/events.ts";

interface Kind {
  /** For one event, and for the filter that chooses them. */
  readonly label: string;
  readonly plural: string;
  readonly needs: Capability;
}

export const KINDS: Readonly<Record<EventType, Kind>> = {
  ci: { label: "Check-in", plural: "Check-ins", needs: "readFiles" },
  w: { label: "Wiki", plural: "Wiki", needs: "readWiki" },
  t: { label: "Ticket", plural: "Tickets", needs: "readTickets" },
  e: { label: "Technote", plural: "Technotes", needs: "readWiki" },
  f: { label: "Forum", plural: "Forum", needs: "readForum" },
  g: { label: "Tag", plural: "Tag changes", needs: "readFiles" },
};

export function readableTypes(visitor: Visitor, wanted: readonly EventType[] = EVENT_TYPES): EventType[] {
  return wanted.filter((type) => visitor.can(KINDS[type].needs));
}
