import { MARKDOWN } from "../format/markup-type.ts";
import { chooseSkin } from "../skin/choice.ts";
import type { SkinContext } from "../skin/context.ts";
import type { Visit } from "./visit.ts";

const MARKUP_COMMAND = /\b(?:wiki|markdown|decorate)\s/;

/** Lets the skin render markup. Few skins do, so the code for it is loaded only for one that names such a command. */
export async function withSkinMarkup(visit: Visit): Promise<Visit & SkinContext> {
  const skin = chooseSkin(visit);
  if (skin.isBuiltIn || !MARKUP_COMMAND.test(skin.part("header") + skin.part("footer"))) {
    return visit;
  }
  const { renderComment, renderText } = await import("./render.ts");
  return {
    ...visit,
    renderMarkup: (command, text) =>
      command === "decorate"
        ? { body: renderComment(visit, text) }
        : renderText(visit, command === "wiki" ? { text, place: "wiki" } : { text, place: "doc", mimetype: MARKDOWN }),
  };
}
