import { answerSync } from "../../sync/answer.ts";
import type { Response } from "../../web/response.ts";
import type { Visit } from "../visit.ts";

/** One round of `fossil clone`, `pull`, `push` or `sync`. */
export function answerClient(visit: Visit): Response {
  return answerSync(visit.repo, visit.request, visit.visitor, { log: visit.log });
}
