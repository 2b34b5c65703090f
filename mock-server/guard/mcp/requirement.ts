import type { Scope } from "../../../src/scopes.js";
import { isCost } from "../../core/credits/cost.js";
import { type Refusal, refusal } from "../../core/refusal.js";
import { DEFAULT_COST, type Requirement } from "../../http/authorize/requirement.js";
import type { ToolCall } from "./messages.js";
import type { McpSettings, McpTool } from "./options.js";

type ListedCall = McpTool & Pick<ToolCall, "args">;

/** One requirement for all the calls in a request, so that it is checked once and charged all or nothing. */
export function requirementOf(
  { common, tools }: McpSettings,
  calls: readonly ToolCall[],
): Requirement | Refusal {
  if (calls.some(({ name }) => !tools.has(name)))
    return refusal("insufficient_scope", "This tool is not among those that the server lets anyone call.");

  const listed = calls.map(({ name, args }): ListedCall => ({ ...tools.get(name), args }));
  const withDataset = listed.filter(({ dataset }) => dataset !== undefined);
  return {
    ...common,
    scopes: scopesOf([common, ...listed]),
    cost: () => totalCost(listed),
    ...(withDataset.length > 0 && { dataset: () => soleDataset(withDataset) }),
  };
}

export function scopesOf(parts: readonly Pick<McpTool, "scopes">[]): Scope[] {
  return [...new Set(parts.flatMap(({ scopes = [] }) => scopes))];
}

async function totalCost(calls: readonly ListedCall[]): Promise<number> {
  const costs = await Promise.all(
    calls.map(async ({ cost = DEFAULT_COST, args }) => (typeof cost === "function" ? cost(args) : cost)),
  );
  // Check each cost, or a negative one could offset the others in the sum.
  return costs.every(isCost) ? costs.reduce((sum, cost) => sum + cost, 0) : Number.NaN;
}

/** A verdict covers one dataset. A batch that names two gets undefined, and is refused with a 400. */
async function soleDataset(calls: readonly ListedCall[]): Promise<string | undefined> {
  const [first, ...others] = await Promise.all(
    calls.map(async ({ dataset, args }) => (typeof dataset === "function" ? dataset(args) : dataset)),
  );
  return typeof first === "string" && others.every((id) => id === first) ? first : undefined;
}
