import { answerSync } from "../../sync/answer.ts";
import type { Response } from "../../web/response.ts";
import type { Visit } from "../visit.ts";

/** One round of `fossil clone`, `pull`, `push` or `sync`. */
export function answerClient(visit: Visit): Response {
  const { repo, request, visitor, log, wikiHooks: hooks } = visit;
  return answerSync(repo, request, visitor, {
    log,
    afterPush: hooks?.afterPush.bind(hooks),
    recordMerger: hooks?.recordMerger.bind(hooks),
  });
}
