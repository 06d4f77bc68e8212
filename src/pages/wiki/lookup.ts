// From the name in a URL to a page.
import type { Version } from "../../repo/wiki-versions.ts";
import { followPointers } from "../../wiki/lineage.ts";
import { findPage, requirePage } from "../../wiki/pages.ts";
import type { Visit } from "../visit.ts";

/** The literal name comes first. Fossil's own links put `+` for a space, even in a path, where nothing decodes it. */
export function findNamed(visit: Visit, name: string): Version | undefined {
  return findPage(visit, name) ?? (name.includes("+") ? findPage(visit, name.replaceAll("+", " ")) : undefined);
}

/** The page that the parameter `name` means, under the name that it has today. */
export function requestedPage(visit: Visit): Version {
  const name = visit.params.text("name");
  return followPointers(visit, findNamed(visit, name) ?? requirePage(visit, name));
}

/** A new name as it was typed, without the stray spaces that Fossil refuses. */
export function tidyName(typed: string): string {
  return typed.replace(/\s+/g, " ").trim();
}
