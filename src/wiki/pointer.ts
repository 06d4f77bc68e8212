// The page that a rename leaves under the old name. docs/merging.md specifies it.
import { MARKDOWN } from "../format/markup-type.ts";
import { RENAME_TAG, type Version } from "../repo/wiki-versions.ts";
import type { Writer } from "../repo/write.ts";
import { encodeQuery } from "../web/urls.ts";
import { addVersion } from "./join.ts";
import { asText } from "./names.ts";

export interface Pointer {
  readonly name: string;
  readonly movedTo: string;
  readonly date: number;
  readonly user: string;
  readonly parents: readonly string[];
}

/** The text is for stock Fossil. What makes it a pointer is the tag, which no edit can type. */
export function addPointer(writer: Writer, pointer: Pointer): Version {
  const { movedTo, date, user } = pointer;
  const text = `This page has moved to [${asText(movedTo)}](/wiki${encodeQuery({ name: movedTo })}).\n`;
  const comment = `Rename to ${movedTo}`;
  const version = addVersion(writer, { ...pointer, text, mimetype: MARKDOWN, comment, visibility: "public" });
  const tags = [{ action: "+", name: RENAME_TAG, target: version.hash, value: movedTo }] as const;
  writer.addArtifact({ kind: "control", date, user, tags });
  return { ...version, movedTo };
}
