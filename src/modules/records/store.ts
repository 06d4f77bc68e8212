// Records as wiki pages named `record/TYPE/ID`, which stock Fossil syncs and rebuilds like any other.
import { BadInput, Conflict, NotFound, TooLarge } from "../../format/errors.ts";
import { randomHex } from "../../format/hash.ts";
import { MAX_PAGE_BYTES } from "../../format/limits.ts";
import { PLAIN_TEXT } from "../../format/markup-type.ts";
import type { Repository } from "../../repo/repository.ts";
import { newestVersion, newestVersions, type Version, type Wiki } from "../../repo/wiki-versions.ts";
import { type Sender, write } from "../../repo/write.ts";
import { commonAncestors } from "../../wiki/ancestors.ts";
import { combine, type Revision } from "../../wiki/combine.ts";
import { hiddenHeads } from "../../wiki/heads.ts";
import { addVersion, joinHeads, nextDate, wikiFor } from "../../wiki/join.ts";
import type { Merger } from "../../wiki/merge/text.ts";
import { RECORD_PREFIX } from "../../wiki/names.ts";
import { compareVersions, findVersion, readVersion } from "../../wiki/versions.ts";
import type { Fields, Records, StoredRecord, Value } from "../api.d.ts";
import { checkChanges, isOfType, isSameValue } from "./fields.ts";
import { recordMerger } from "./merge.ts";
import { EMPTY_STATE, formatState, parseState, type RecordState } from "./state.ts";
import { makeUnique, type Values } from "./unique.ts";

const ID_DIGITS = 16;

/** A record that arrived forked has several heads, and its version names them all. */
const HEAD_SEPARATOR = "-";

export interface RecordAuthor {
  readonly sender: Sender;
  readonly user: string;
}

export class RecordStore implements Records<Values> {
  private readonly wiki: Wiki;
  private readonly prefix: string;
  private readonly merger: Merger;

  constructor(
    private readonly repo: Repository,
    /** Absent while a request only reads. */
    private readonly author: RecordAuthor | undefined,
    private readonly type: string,
    private readonly fields: Fields,
  ) {
    this.wiki = wikiFor(repo, "public");
    this.prefix = `${RECORD_PREFIX}${type}/`;
    this.merger = recordMerger(fields);
  }

  create(values: Values): StoredRecord<Values> {
    return this.change(randomHex(ID_DIGITS), [], values);
  }

  get(id: string): StoredRecord<Values> | undefined {
    if (Object.values(this.fields).some(({ merge }) => merge === "makeUnique")) {
      return this.query().find((record) => record.id === id);
    }
    const page = newestVersion(this.wiki, this.prefix + id);
    return page && this.read(page)?.record;
  }

  query(where: Values | ((values: Values) => boolean) = {}): StoredRecord<Values>[] {
    const accepts = (values: Values): boolean =>
      typeof where === "function"
        ? where(values)
        : Object.entries(where).every(([name, value]) => isSameValue(values[name], value));
    const found = newestVersions(this.wiki, this.prefix).flatMap((page) => this.read(page) ?? []);
    const oldestFirst = found.sort((a, b) => a.created - b.created).map(({ record }) => record);
    return makeUnique(this.fields, oldestFirst).filter(({ values }) => accepts(values));
  }

  update(id: string, base: string, changes: unknown): StoredRecord<Values> {
    // A deleted record may be updated, as it may be in a clone that has not heard of the deletion.
    if (newestVersion(this.wiki, this.prefix + id) === undefined) {
      throw this.missing(id);
    }
    return this.change(id, this.versionsNamed(id, String(base)), changes);
  }

  delete(id: string): void {
    this.repo.transaction(() => this.store(id, this.versionsNamed(id, this.require(id).version), () => ""));
  }

  private require(id: string): StoredRecord<Values> {
    const record = this.get(id);
    if (record === undefined) {
      throw this.missing(id);
    }
    return record;
  }

  private missing(id: string): NotFound {
    return new NotFound(`There is no ${this.type} "${id}".`);
  }

  private versionsNamed(id: string, version: string): Version[] {
    return version.split(HEAD_SEPARATOR).map((hash) => {
      const found = findVersion(this.wiki, hash);
      if (found?.name !== this.prefix + id) {
        throw new BadInput(`The ${this.type} "${id}" has no version "${hash}".`);
      }
      return found;
    });
  }

  /** Heads are merged as they are read, so a record is right even if it came by a sync that Shale did not serve. */
  private read(page: Version): { record: StoredRecord<Values>; created: number } | undefined {
    const heads = [...hiddenHeads(this.wiki, page), page];
    const state = this.stateAt(heads);
    if (state === undefined) {
      return undefined;
    }
    const declared = Object.entries(this.fields).filter(([name, field]) => isOfType(state.values[name], field));
    const record = {
      id: page.name.slice(this.prefix.length),
      version: heads.map(({ hash }) => hash).join(HEAD_SEPARATOR),
      values: Object.fromEntries(declared.map(([name]) => [name, state.values[name]])),
      user: page.user,
      date: new Date(page.date),
    };
    return { record, created: state.created };
  }

  private stateAt(heads: readonly Version[]): RecordState | undefined {
    const ordered = heads.toSorted(compareVersions);
    let merged: Revision | undefined;
    for (const [index, head] of ordered.entries()) {
      const next = readVersion(this.repo, head);
      const ancestors = index === 0 ? [] : commonAncestors(this.wiki, ordered.slice(0, index), [head]);
      merged = merged === undefined ? next : { ...next, ...combine(this.wiki, ancestors, [merged, next], this.merger) };
    }
    return parseState(merged?.text ?? "");
  }

  private change(id: string, bases: readonly Version[], requested: unknown): StoredRecord<Values> {
    return this.repo.transaction(() => {
      const before = this.stateAt(bases) ?? EMPTY_STATE;
      const changes = [...checkChanges(this.fields, requested)].filter(
        ([name, value]) => !isSameValue(before.values[name], value),
      );
      const values = { ...before.values, ...Object.fromEntries(changes) };
      this.checkRequired(values);
      for (const [name, value] of changes) {
        this.checkUnique(id, name, value);
      }
      if (changes.length > 0 || bases.length === 0) {
        this.store(id, bases, (date) => {
          const changed = { ...before.changed, ...Object.fromEntries(changes.map(([name]) => [name, date])) };
          return formatState({ created: before.created || date, values, changed });
        });
      }
      return this.require(id);
    });
  }

  private store(id: string, bases: readonly Version[], textAt: (date: number) => string): void {
    if (this.author === undefined) {
      throw new TypeError("records can be changed only while answering a POST");
    }
    const { repo } = this;
    const { sender, user } = this.author;
    const name = this.prefix + id;
    const date = nextDate(repo, [name]);
    const text = textAt(date);
    if (Buffer.byteLength(text) > MAX_PAGE_BYTES) {
      throw new TooLarge(`A record can have at most ${MAX_PAGE_BYTES} bytes.`);
    }
    write(repo, sender, (writer) => {
      const parents = bases.map(({ hash }) => hash);
      let page = addVersion(writer, { name, text, mimetype: PLAIN_TEXT, date, user, parents, visibility: "public" });
      for (const head of hiddenHeads(this.wiki, page)) {
        page = joinHeads(writer, page, head, this.merger) ?? page;
      }
    });
  }

  private checkRequired(values: Values): void {
    const missing = Object.keys(this.fields).find((name) => this.fields[name]?.required && (values[name] ?? "") === "");
    if (missing !== undefined) {
      throw new BadInput(`The field "${missing}" is required.`);
    }
  }

  private checkUnique(id: string, name: string, value: Value | undefined): void {
    const field = this.fields[name];
    const mustCheck = value !== undefined && field?.unique && field.merge !== "makeUnique";
    if (mustCheck && this.query({ [name]: value }).some((other) => other.id !== id)) {
      throw new Conflict(`Another ${this.type} has the ${name} ${JSON.stringify(value)}.`);
    }
  }
}
