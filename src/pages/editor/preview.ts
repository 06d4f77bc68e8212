import type { Html } from "../../format/html.ts";
import { renderText, type Source } from "../render.ts";
import type { Visit } from "../visit.ts";
import { renderWithClashes } from "../wiki/text.ts";

/** A text as it will be once saved. Only the wiki shows clashes side by side. */
export function previewOf(visit: Visit, source: Source): Html {
  return (source.place === "wiki" ? renderWithClashes : renderText)(visit, source).body;
}
