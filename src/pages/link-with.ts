import type { Query } from "../web/urls.ts";
import type { Visit } from "./visit.ts";

/** The address of the page being shown, with some parameters changed. */
export function linkWith({ request, urls }: Visit, changes: Query): string {
  return urls.to(request.path, { ...Object.fromEntries(new URLSearchParams(request.query)), ...changes });
}
