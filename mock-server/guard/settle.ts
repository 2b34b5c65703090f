import { apiError } from "../../src/errors/api-errors.js";
import type { Settlement } from "../../src/generated/models.js";
import { badCost, isCost } from "../core/credits/cost.js";
import { inputRefusal } from "../core/refusal.js";
import { withApiErrors } from "../http/with-api-errors.js";

/** Anything that can lower a guard's charge: a backend, a mock or a remote guard. */
export interface Settling {
  /**
   * Lowers a charge to what the request really cost, and refunds the difference. A charge can be settled
   * once, within 24 hours, and the refund never adds to a later period's credits. Repeating the call with the
   * same cost gets the same answer.
   *
   * @throws `ApiError`: 400 for more than the charge, 404 for an unknown or expired one, 409 if it was settled at another cost.
   * @example
   * ```ts
   * import { createBackend } from "keyward/server";
   *
   * const backend = await createBackend();
   * export const echo = backend.guard({ cost: 100 }, async (request, principal) => {
   *   const text = (await request.text()).slice(0, 100);
   *   await backend.settle(principal.charge_id, text.length);
   *   return new Response(text);
   * });
   * ```
   */
  settle(chargeId: string, cost: number): Promise<Settlement>;
  /** A principal that was not charged has a null `charge_id`. Settling that does nothing, and resolves to null. */
  settle(chargeId: string | null, cost: number): Promise<Settlement | null>;
}

/** Gives every kind of `settle` the same checks and the same errors. */
export function createSettle(
  lower: (chargeId: string, cost: number) => Promise<Settlement>,
): Settling["settle"] {
  async function settle(chargeId: string | null, cost: number): Promise<Settlement | null> {
    if (!isCost(cost)) throw apiError(badCost());
    if (chargeId === null) return null;
    if (typeof chargeId !== "string" || !/^[!-~]{1,200}$/.test(chargeId))
      throw apiError(inputRefusal([{ field: "charge_id", message: "must be a principal's charge_id" }]));
    return withApiErrors(() => lower(chargeId, cost));
  }
  return settle as Settling["settle"];
}
