import { misconfigured } from "../../src/errors/errors.js";
import type { Quota, Retention } from "../core/quota-and-retention.js";
import { QUOTA_NAMES } from "../core/quotas.js";
import { checkNames } from "../input/check-options.js";

function mustBeObject(where: string, given: unknown): void {
  if (typeof given !== "object" || !given || Array.isArray(given))
    misconfigured(`${where} must be an object.`);
}

function readCounts<Counts extends object>(
  where: string,
  given: Counts,
  names: (keyof Counts & string)[],
  least: number,
): Counts {
  mustBeObject(where, given);
  checkNames(where, given, names);
  for (const [name, value] of Object.entries(given)) {
    if (value !== undefined && !(Number.isSafeInteger(value) && value >= least))
      misconfigured(`${where}.${name} must be a whole number, ${least} or more.`);
  }
  return { ...given };
}

export function readQuotas(
  tiers: ReadonlyMap<string, number>,
  quotas: Record<string, Quota> = {},
): Map<string, Quota> {
  mustBeObject("quotas", quotas);
  return new Map(
    Object.entries(quotas).map(([tier, quota]) => {
      if (!tiers.has(tier))
        misconfigured(`quotas.${tier} is not for a tier. The tiers are ${[...tiers.keys()].join(", ")}.`);
      return [tier, readCounts(`quotas.${tier}`, quota, QUOTA_NAMES, 0)];
    }),
  );
}

export function readRetention(retention: Retention = {}): Retention {
  return readCounts("retention", retention, ["auditDays", "deadKeyDays"], 1);
}
