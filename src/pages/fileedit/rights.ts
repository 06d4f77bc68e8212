import { matchesGlobList } from "../../format/glob.ts";
import type { Visit } from "../visit.ts";

export function editableGlobs({ repo }: Visit): string {
  return repo.config.text("fileedit-glob")?.trim() ?? "";
}

export function mayEditFile(visit: Visit, path: string): boolean {
  return visit.visitor.can("checkIn") && matchesGlobList(editableGlobs(visit), path);
}
