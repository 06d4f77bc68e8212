import { toUnixSeconds } from "../format/time.ts";
import type { Sql } from "./sql.ts";

/** The repository's settings: Fossil's `config` table. */
export class Config {
  constructor(private readonly sql: Sql) {}

  text(name: string): string | undefined {
    return this.read(name, "TEXT");
  }

  bytes(name: string): Buffer | undefined {
    return this.read(name, "BLOB");
  }

  flag(name: string, fallback = false): boolean {
    const value = this.text(name)?.trim() ?? "";
    return /^(1|on|yes|true)$/i.test(value) || (fallback && !/^(0|off|no|false)$/i.test(value));
  }

  number(name: string, fallback: number): number {
    const value = Number.parseFloat(this.text(name) ?? "");
    return Number.isFinite(value) ? value : fallback;
  }

  /** The settings whose names start with a prefix such as `interwiki:`, by the rest of their names. */
  withPrefix(prefix: string): Map<string, string> {
    const rows = this.sql.all<{ name: string; value: string | null }>(
      "SELECT name, CAST(value AS TEXT) AS value FROM config WHERE name >= ? AND name < ? ORDER BY name",
      prefix,
      `${prefix}\u{10ffff}`,
    );
    return new Map(rows.map(({ name, value }) => [name.slice(prefix.length), value ?? ""]));
  }

  set(name: string, value: string | Buffer): void {
    this.sql.run("REPLACE INTO config(name, value, mtime) VALUES (?, ?, ?)", name, value, toUnixSeconds(Date.now()));
  }

  delete(name: string): void {
    this.sql.run("DELETE FROM config WHERE name = ?", name);
  }

  get projectName(): string {
    return this.text("project-name") || "Unnamed Fossil Project";
  }

  get projectCode(): string {
    return this.text("project-code") ?? "";
  }

  get mainBranch(): string {
    return this.text("main-branch") || "trunk";
  }

  private read<Value>(name: string, type: "TEXT" | "BLOB"): Value | undefined {
    const query = `SELECT CAST(value AS ${type}) FROM config WHERE name = ?`;
    return this.sql.recall(`setting ${type} ${name}`, () => this.sql.value<Value>(query, name));
  }
}
