import type { Wiki } from "./wiki-versions.ts";

export interface PageAttachment {
  readonly filename: string;
  /** The file's hash. */
  readonly source: string;
  readonly comment: string | null;
  readonly user: string | null;
}

/** The files that are attached to a page now. */
export function attachmentsOfPage({ repo, sight }: Wiki, name: string): PageAttachment[] {
  return repo.sql.all(
    `SELECT filename, source, comment, user
       FROM (SELECT filename, src AS source, comment, user, max(mtime) FROM attachment
              WHERE target = ? AND ${sight.allows("attachid")} GROUP BY filename)
      WHERE source <> ''`,
    name,
  );
}
