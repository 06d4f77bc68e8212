import { Visitor } from "../auth/visitor.ts";
import { html } from "../format/html.ts";
import { listAssets, readAsset } from "../runtime/assets.ts";
import { renderTemplate, startInterpreter } from "./commands.ts";
import type { SkinContext } from "./context.ts";
import { Dressing } from "./dressing.ts";
import { detailOf, type Skin } from "./skin.ts";

/** A part that is served as a file. Caches share it, so its template is told of no visitor. */
export function sharedPart(skin: Skin, part: "css" | "js", { request, repo, options }: SkinContext): string {
  const context = { request, repo, options, visitor: new Visitor(undefined, "") };
  return renderTemplate(startInterpreter(new Dressing({ title: "", body: html`` }, skin, context)), skin.part(part));
}

/** The base sheet, which is every file in skins/base, and then the skin's own. */
export function styleSheet(skin: Skin, context: SkinContext): string {
  const isDark = /^(?:1|on|yes|true)$/i.test(detailOf(skin, "white-foreground") ?? "");
  const { imports, rules } = splitImports(sharedPart(skin, "css", context));
  const base = listAssets("skins/base").map(readAsset);
  return [...imports, ...base, isDark ? ":root { color-scheme: dark; }" : "", rules].join("\n");
}

/** Browsers ignore an `@import`, such as that of a web font, unless it comes before every rule. */
function splitImports(css: string): { imports: string[]; rules: string } {
  const imports: string[] = [];
  const rules = css.replace(/^\ufeff/, "").replace(/^@import\b(?:"[^"\n]*"|'[^'\n]*'|[^"';\n]){0,2000};/gm, (rule) => {
    imports.push(rule);
    return "";
  });
  return { imports, rules };
}
