// What modules have added, and the object through which they add it.
import { html } from "../format/html.ts";
import type * as Api from "./api.d.ts";
import { immediate } from "./call.ts";
import { checkFields } from "./records/fields.ts";

type Argument<Method extends "beforeSave" | "afterSave" | "afterPush"> = Parameters<Api.Shale[Method]>[0];

/** All that one module has added. */
export interface Additions {
  readonly module: string;
  readonly routes: Api.Route[];
  readonly menu: Api.MenuEntry[];
  readonly macros: Map<string, (call: Api.MacroCall) => Api.Content>;
  readonly renderers: Api.Renderer[];
  readonly beforeSave: Argument<"beforeSave">[];
  readonly afterSave: Argument<"afterSave">[];
  readonly afterPush: Argument<"afterPush">[];
  readonly recordTypes: Map<string, Api.Fields>;
}

/** How records are opened on each `Site` that a module has been handed. */
export const recordOpeners = new WeakMap<Api.Site, (type: string, fields: Api.Fields) => Api.Records<object>>();

/** Calls a module's function, and throws if it does or if it registers something malformed. */
export function register(module: string, setUp: Api.Module): Additions {
  const added: Additions = {
    module,
    routes: [],
    menu: [],
    macros: new Map(),
    renderers: [],
    beforeSave: [],
    afterSave: [],
    afterPush: [],
    recordTypes: new Map(),
  };
  const shale: Api.Shale = {
    name: module,
    html: html as Api.Shale["html"],
    route(route) {
      insist(/^(\/[^/?#]+)+$/.test(route.path), 'a route needs a path such as "/tasks"');
      insist(
        isNeeds(route.needs) && isNeeds(route.postNeeds ?? "*"),
        `the route ${route.path} needs capability letters, or "*"`,
      );
      added.routes.push(route);
    },
    menu(entry) {
      insist(
        typeof entry.label === "string" && /^\//.test(entry.path),
        "a menu entry needs a label, and a path in the site",
      );
      insist(isNeeds(entry.needs ?? "*"), `the menu entry "${entry.label}" needs capability letters, or "*"`);
      added.menu.push(entry);
    },
    macro(name, expand) {
      insist(/^[a-z][\w-]*$/i.test(name), `"${name}" is not a name for a macro`);
      added.macros.set(name, expand);
    },
    renderer: (renderer) => void added.renderers.push(renderer),
    beforeSave: (hook) => void added.beforeSave.push(hook),
    afterSave: (hook) => void added.afterSave.push(hook),
    afterPush: (hook) => void added.afterPush.push(hook),
    records(type, fields) {
      checkFields(type, fields);
      added.recordTypes.set(type, fields);
      return (site) => {
        const open = recordOpeners.get(site);
        insist(open !== undefined, "records are opened on the site that a handler, macro or hook is given");
        return open(type, fields) as Api.Records<Api.ValuesOf<typeof fields>>;
      };
    },
  };
  immediate(setUp(shale), "the function that index.js exports");
  return added;
}

function isNeeds(needs: unknown): boolean {
  return typeof needs === "string" && /^(\*|[a-zA-Z2-7]+)$/.test(needs);
}

function insist(condition: boolean, message: string): asserts condition {
  if (!condition) {
    throw new TypeError(message);
  }
}
