import type { Visitor } from "../../auth/visitor.ts";
import { BadInput, describeError } from "../../format/errors.ts";
import { MAX_MODULE_SECONDS } from "../../format/limits.ts";
import type * as Api from "../../modules/api.d.ts";
import { awaitModule, callModule, immediate } from "../../modules/call.ts";
import { recordMerger } from "../../modules/records/merge.ts";
import type { Additions } from "../../modules/registry.ts";
import { Sight } from "../../repo/sight.ts";
import type { Outcome, Proposal, WikiHooks } from "../../wiki/change.ts";
import type { Merger } from "../../wiki/merge/text.ts";
import type { Visit } from "../visit.ts";
import { moduleSite } from "./module-site.ts";

/** The modules' hooks for one request. Those that follow a change wait until the handler has finished. */
export class ModuleHooks implements WikiHooks {
  private readonly waiting: { module: string; run: () => void | Promise<void> }[] = [];

  constructor(
    private readonly modules: readonly Additions[],
    private readonly visit: Visit,
  ) {}

  beforeSave({ name, text, mimetype, comment }: Proposal): void {
    for (const { module, beforeSave } of this.modules) {
      for (const hook of beforeSave) {
        const ask = (): unknown => hook({ name, text, mimetype, comment }, moduleSite(this.visit, module));
        const call = { module, seconds: MAX_MODULE_SECONDS, repo: this.visit.repo };
        const reason = callModule(call, () => immediate(ask(), "a beforeSave hook"));
        if (typeof reason === "string") {
          throw new BadInput(`The module "${module}" refused this save: ${reason}`);
        }
      }
    }
  }

  afterSave({ page, status }: Outcome): void {
    const { name, text, mimetype, comment, hash } = page;
    const edit: Api.SavedEdit = { name, text, mimetype, comment, version: hash, isHeld: status === "held" };
    for (const { module, afterSave } of this.modules) {
      this.waiting.push(
        ...afterSave.map((hook) => ({ module, run: () => hook(edit, moduleSite(this.visit, module)) })),
      );
    }
  }

  afterPush(hashes: readonly string[], pusher: Visitor): void {
    const { repo, sender } = this.visit;
    const visit = {
      ...this.visit,
      visitor: pusher,
      sight: Sight.of(repo, pusher),
      sender: { ...sender, login: pusher.login },
    };
    for (const { module, afterPush } of this.modules) {
      this.waiting.push(
        ...afterPush.map((hook) => ({ module, run: () => hook({ hashes }, moduleSite(visit, module)) })),
      );
    }
  }

  /** For a page named `record/TYPE/ID`, if some module declares that type. */
  recordMerger(page: string): Merger | undefined {
    const [, type = ""] = page.split("/");
    const fields = this.modules.map(({ recordTypes }) => recordTypes.get(type)).find((found) => found !== undefined);
    return fields && recordMerger(fields);
  }

  /** The change is stored by now, so a hook that fails is only logged. */
  async settle(): Promise<void> {
    for (const { module, run } of this.waiting.splice(0)) {
      const call = { module, seconds: MAX_MODULE_SECONDS, repo: this.visit.repo };
      await awaitModule(call, run).catch((error: unknown) => this.visit.log(describeError(error)));
    }
  }
}
