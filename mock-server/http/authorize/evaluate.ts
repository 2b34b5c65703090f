import type { ErrorDetail } from "../../../src/generated/models.js";
import { isCost, MAX_CREDITS } from "../../core/credits/cost.js";
import { BodyAlreadyRead, isBodyUsedError } from "../input/body-used.js";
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
  /** Set if a function threw or returned a bad value. The request will be refused, so it costs nothing. */
  failure?: ErrorDetail & { thrown?: unknown };
}

const PROBLEMS = {
  dataset: "is required: the request must name one dataset by its id",
  cost: `could not be worked out: the request must come to a whole number of credits, from 0 to ${MAX_CREDITS}`,
};

function isDatasetId(id: unknown): id is string {
  return typeof id === "string" && /^[^\p{C}]{1,200}$/u.test(id);
}

/** The value of a requirement's field, calling it if it is a function. */
async function evaluateField<Source>(
  field: unknown,
  request: Request,
  { rest = [], prepare }: CallbackArguments<Source>,
): Promise<{ value?: unknown; thrown?: unknown }> {
  if (typeof field !== "function") return { value: field };
  // A copy, so that the function may read the body and the handler still can.
  const copy =
    request.method === "GET" || request.bodyUsed || request.body?.locked ? request : request.clone();
  try {
    return { value: await field(prepare?.(copy) ?? copy, ...rest) };
  } catch (thrown) {
    if (isBodyUsedError(thrown)) throw new BodyAlreadyRead();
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
  const datasetResult = await evaluateField(dataset, request, extras);
  if (typeof dataset === "function" && !isDatasetId(datasetResult.value))
    return {
      cost: 0,
      failure: { field: "dataset", message: PROBLEMS.dataset, thrown: datasetResult.thrown },
    };
  const id = datasetResult.value as string | undefined;
  const costResult = await evaluateField(cost, request, extras);
  return isCost(costResult.value)
    ? { dataset: id, cost: costResult.value }
    : { dataset: id, cost: 0, failure: { field: "cost", message: PROBLEMS.cost, thrown: costResult.thrown } };
}
