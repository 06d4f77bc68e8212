import { Allowance } from "../markup/allowance.ts";
import type { Request } from "../web/request.ts";
import type { Visit } from "./visit.ts";

const allowances = new WeakMap<Request, Allowance>();

/** What the markup of this request has spent so far. */
export function allowanceOf({ request }: Visit): Allowance {
  const allowance = allowances.get(request) ?? new Allowance();
  allowances.set(request, allowance);
  return allowance;
}
