import { Visitor } from "../auth/visitor.ts";
import { html } from "../format/html.ts";
import { renderTemplate, startInterpreter } from "./commands.ts";
import type { SkinContext } from "./context.ts";
import { Dressing } from "./dressing.ts";
import type { Skin } from "./skin.ts";

/** What goes wrong in a skin's templates, for this visitor or for one who is not logged in. */
export function findFaults(skin: Skin, context: SkinContext): string[] {
  const stranger = context.repo === undefined ? [] : [Visitor.of(context.repo, undefined)];
  const faults = [context.visitor, ...stranger].flatMap((visitor) => {
    const th = startInterpreter(new Dressing({ title: "", body: html`` }, skin, { ...context, visitor }));
    th.faults.length = 0;
    return (["header", "footer", "css"] as const).flatMap((part) => {
      renderTemplate(th, skin.part(part));
      return th.faults.splice(0).map((fault) => `${part}: ${fault}`);
    });
  });
  return [...new Set(faults)];
}
