import type { Capability } from "../auth/capabilities.ts";
import { BadInput } from "../format/errors.ts";
import { matchesGlobList } from "../format/glob.ts";
import { type ConfigKind, type ConfigRecord, isConfigKind, listRecords, saveRecord } from "../repo/config-records.ts";
import { rebuildTickets } from "../repo/index/ticket-tables.ts";
import type { SqlValue } from "../repo/sql.ts";
import type { Writer } from "../repo/write.ts";
import type { SyncRequest } from "./request.ts";
import type { Round } from "./round.ts";

interface Group {
  /** Globs. Only these settings ever leave or enter: the same table holds secrets. */
  readonly settings?: string;
  readonly kind?: ConfigKind;
  readonly needs?: Capability;
}

const GROUPS: Readonly<Record<string, Group>> = {
  "/css": { settings: "css" },
  "/skin": {
    settings: `css header footer details js mainmenu default-skin default-csp safe-html sitemap-extra timeline-*
      logo-image logo-mimetype background-image background-mimetype icon-image icon-mimetype
      adunit adunit-omit-if-admin adunit-omit-if-user`,
  },
  "/project": {
    settings: `project-name short-project-name project-description index-page parent-project-code parent-project-name
      hash-policy manifest mimetypes comment-format dotfiles empty-dirs forbid-delta-manifests mv-rm-files
      binary-glob clean-glob crlf-glob crnl-glob encoding-glob ignore-glob keep-glob`,
  },
  "/ticket": { settings: "ticket-*", kind: "/reportfmt" },
  "/alias": { settings: "walias:*" },
  "/interwiki": { settings: "interwiki:*" },
  "/shun": { kind: "/shun" },
  "/email": { kind: "/concealed", needs: "readContacts" },
  "/user": { kind: "/user", needs: "administer" },
  "/subscriber": { kind: "/subscriber", needs: "administer" },
  "/xfer": { settings: "xfer-*-script", needs: "administer" },
};

/** A word, or an SQL string or blob literal. */
const TOKEN = /[xX]?'[^']*(?:''[^']*)*'|[^\s']+|'/g;

export function sendConfig({ repo, asked, reply, visitor }: Round): void {
  const { wantedConfig } = asked;
  const groups = Object.entries(GROUPS)
    .filter(([name]) => wantedConfig.has(name) || wantedConfig.has("/all"))
    .map(([, group]) => group)
    .filter(({ needs = "readFiles" }) => visitor.can("readFiles") && visitor.can(needs));
  if (groups.length === 0) {
    return;
  }
  for (const kind of ["/config" as const, ...groups.flatMap((group) => group.kind ?? [])]) {
    for (const text of listRecords(repo, kind, (key) => kind !== "/config" || hasSetting(groups, key))) {
      const record = Buffer.from(text);
      reply.card("config", kind, record.length);
      reply.payload(record);
      reply.card();
    }
  }
}

/** Kinds and settings that are not on the list are passed over, since a newer client may know more of them. */
export function receiveConfig(writer: Writer, cards: SyncRequest["config"]): void {
  for (const { kind, record: text } of cards) {
    if (!isConfigKind(kind)) {
      continue;
    }
    const record = parseRecord(text);
    const isAllowed = kind !== "/config" || hasSetting(Object.values(GROUPS), record.key);
    if (isAllowed && saveRecord(writer.repo, kind, record) && kind === "/config" && record.key === "ticket-table") {
      rebuildTickets(writer.indexer.rows);
    }
  }
}

function hasSetting(groups: readonly Group[], name: string): boolean {
  return groups.some(({ settings = "" }) => matchesGlobList(settings, name));
}

function parseRecord(text: string): ConfigRecord {
  const [time = "", name = "", ...pairs] = text.match(TOKEN) ?? [];
  const mtime = Number(literal(time));
  const key = literal(name);
  if (!Number.isFinite(mtime) || typeof key !== "string" || key === "" || pairs.length % 2 !== 0) {
    throw new BadInput("malformed config record");
  }
  const values = new Map<string, SqlValue>();
  for (let index = 0; index < pairs.length; index += 2) {
    values.set(pairs[index] ?? "", literal(pairs[index + 1] ?? ""));
  }
  return { mtime, key, values };
}

function literal(token: string): SqlValue {
  if (token.length > 1 && token.endsWith("'")) {
    return token.startsWith("'") ? token.slice(1, -1).replaceAll("''", "'") : Buffer.from(token.slice(2, -1), "hex");
  }
  if (token !== "NULL" && !Number.isFinite(Number(token))) {
    throw new BadInput("malformed config record");
  }
  return token === "NULL" ? null : Number(token);
}
