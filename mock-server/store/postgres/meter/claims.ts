import { hitting } from "./jobs.js";
import type { Meter } from "./meter.js";

const MAX_REMEMBERED = 10_000;

/** A window that is open stays so until it ends. Remembering that keeps a loop of refusals from writing. */
export class Claims {
  readonly #openUntil = new Map<string, number>();

  constructor(private readonly meter: Meter) {}

  async claim(id: string, tenantId: string, now: number, windowMs: number): Promise<boolean> {
    if (now < (this.#openUntil.get(id) ?? now)) return false;
    const { count, ends_at } = await this.meter.run(hitting(id, tenantId, now, windowMs));
    if (this.#openUntil.size >= MAX_REMEMBERED) this.#openUntil.clear();
    this.#openUntil.set(id, ends_at);
    return count === 1;
  }
}
