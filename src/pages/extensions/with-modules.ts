// All that `modules:` adds to the request path. A host without that line never loads this file.
import { MAX_MODULE_SECONDS } from "../../format/limits.ts";
import type * as Api from "../../modules/api.d.ts";
import { callModule, tooSlow } from "../../modules/call.ts";
import { loadModules } from "../../modules/load.ts";
import type { Additions } from "../../modules/registry.ts";
import type { Request } from "../../web/request.ts";
import { allowanceOf } from "../allowance.ts";
import type { Match } from "../route.ts";
import type { Modules, Site, Visit } from "../visit.ts";
import { ModuleHooks } from "./module-hooks.ts";
import { findModuleRoute } from "./module-routes.ts";
import { moduleSite } from "./module-site.ts";

export function withModules(site: Site, folder: string): Site {
  const added = loadModules(folder, site.log);
  const extraMenu = added.flatMap(({ menu }) => menu);
  return { ...site, options: { ...site.options, extraMenu }, modules: new ModulesOfRequest(added) };
}

class ModulesOfRequest implements Modules {
  hasRun = false;
  /** A page that calls a hanging macro many times waits for it once. */
  private readonly stopped = new Set<string>();

  constructor(readonly added: readonly Additions[]) {}

  findRoute(request: Request): Match | undefined {
    return findModuleRoute(this.added, request);
  }

  hooksFor(visit: Visit): ModuleHooks {
    return new ModuleHooks(this.added, visit);
  }

  call<T>(visit: Visit, module: string, work: (site: Api.Site) => T): T {
    if (this.stopped.has(module)) {
      throw tooSlow(module);
    }
    this.hasRun = true;
    const call = { module, seconds: MAX_MODULE_SECONDS, repo: visit.repo, onStop: () => this.stopped.add(module) };
    return allowanceOf(visit).excuse(() => callModule(call, () => work(moduleSite(visit, module))));
  }
}
