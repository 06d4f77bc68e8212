// Macros and renderers, as markup asks for them: the modules' first, and then the built-in ones.
import { type Content, html, trusted } from "../../format/html.ts";
import type { Extensions, MacroScope } from "../../markup/context.ts";
import type * as Api from "../../modules/api.d.ts";
import { builtin } from "../../modules/builtin.ts";
import { immediate } from "../../modules/call.ts";
import { type Additions, register } from "../../modules/registry.ts";
import type { Modules, Visit } from "../visit.ts";
import { readingSite } from "./reading-site.ts";

let builtIn: Additions | undefined;

export function markupExtensions(visit: Visit): Extensions {
  const { modules } = visit;
  return {
    macro(name) {
      const owner = modules?.added.find(({ macros }) => macros.has(name));
      builtIn ??= register("built-in", builtin);
      const expand = (owner ?? builtIn).macros.get(name);
      const run = (site: Api.Site, argument: string, scope: MacroScope): string =>
        html`${immediate(expand?.(macroCall(site, argument, scope)), "a macro") as Content}`.toString();
      if (modules !== undefined && owner !== undefined) {
        return (argument, scope) => modules.call(visit, owner.module, (site) => run(site, argument, scope));
      }
      return expand && ((argument, scope) => run(readingSite(visit, "built-in"), argument, scope));
    },
    renderer: (mimetype, suffix) => modules && findRenderer(visit, modules, mimetype, suffix),
  };
}

function macroCall(site: Api.Site, argument: string, scope: MacroScope): Api.MacroCall {
  return {
    argument,
    page: scope.pages.at(-1),
    site,
    headings: () => scope.headings.map(({ level, text, id }) => ({ level, text, href: `#${id}` })),
    include: ({ name, text, mimetype }) => trusted(scope.render({ page: name, text, mimetype })),
  };
}

function findRenderer(
  visit: Visit,
  modules: Modules,
  mimetype: string,
  suffix: string,
): ((text: string) => string) | undefined {
  const fits = ({ mimetypes, suffixes }: Api.Renderer): boolean =>
    Boolean(mimetypes?.includes(mimetype) || suffixes?.some((each) => each.toLowerCase() === suffix));
  const owner = modules.added.find(({ renderers }) => renderers.some(fits));
  const renderer = owner?.renderers.find(fits);
  return (
    owner &&
    renderer &&
    ((text) =>
      modules.call(visit, owner.module, (site) => String(immediate(renderer.render(text, site), "a renderer"))))
  );
}
