import type { ErrorDetail } from "../../../src/generated/models.js";
import { isCost, MAX_CREDITS } from "../../core/credits/cost.js";
import { BodyAlreadyRead, saysBodyIsTaken } from "../input/body-taken.js";
import { DEFAULT_COST, type Requirement } from "./requirement.js";

/** What a route adds to the request when it calls a requirement's functions. */
export interface CallbackArguments<Source> {
  /** Further arguments. */
  rest?: readonly unknown[];
  prepare?(copy: Request): Source;
}

/** What one request asks for. */
export interface EvaluatedRequirement {
  dataset?: string;
  cost: number;
  /** What a function could not work out. Such a request is to be refused, so it costs nothing. */
  failure?: ErrorDetail & { thrown?: unknown };
}

const PROBLEMS = {
  dataset: "is required: the request must name one dataset by its id",
  cost: `could not be worked out: the request must come to a whole number of credits, from 0 to ${MAX_CREDITS}`,
};

function isDatasetId(id: unknown): id is string {
  return typeof id === "string" && /^[^\p{C}]{1,200}$/u.test(id);
}

/** Calls a part of a requirement, if it is a function. */
async function ask<Source>(
  part: unknown,
  request: Request,
  { rest = [], prepare }: CallbackArguments<Source>,
): Promise<{ value?: unknown; thrown?: unknown }> {
  if (typeof part !== "function") return { value: part };
  // A copy, so that the function may read the body and the handler still can.
  const copy =
    request.method === "GET" || request.bodyUsed || request.body?.locked ? request : request.clone();
  try {
    return { value: await part(prepare?.(copy) ?? copy, ...rest) };
  } catch (thrown) {
    if (saysBodyIsTaken(thrown)) throw new BodyAlreadyRead();
    return { thrown };
  } finally {
    // Otherwise the copy would buffer all of an upload that it never reads.
    if (copy !== request && !copy.bodyUsed) copy.body?.cancel().catch(() => {});
  }
}

/** Runs the requirement's functions. Throws only if one needs a body that the host has already read. */
export async function evaluateRequirement<Source>(
  { dataset, cost = DEFAULT_COST }: Requirement<Source>,
  request: Request,
  extras: CallbackArguments<Source>,
): Promise<EvaluatedRequirement> {
  const named = await ask(dataset, request, extras);
  if (typeof dataset === "function" && !isDatasetId(named.value))
    return { cost: 0, failure: { field: "dataset", message: PROBLEMS.dataset, thrown: named.thrown } };
  const id = named.value as string | undefined;
  const priced = await ask(cost, request, extras);
  return isCost(priced.value)
    ? { dataset: id, cost: priced.value }
    : { dataset: id, cost: 0, failure: { field: "cost", message: PROBLEMS.cost, thrown: priced.thrown } };
}
