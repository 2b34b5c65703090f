import { hitJob } from "./jobs.js";
import type { Meter } from "./meter.js";

const MAX_REMEMBERED = 10_000;

/** `Store.claim`, with a cache of the windows known to be open, so that repeated refusals do not each write. */
export class Claims {
  readonly #openUntil = new Map<string, number>();

  constructor(private readonly meter: Meter) {}

  async claim(id: string, tenantId: string, now: number, windowMs: number): Promise<boolean> {
    if (now < (this.#openUntil.get(id) ?? now)) return false;
    const { count, ends_at } = await this.meter.run(hitJob(id, tenantId, now, windowMs));
    if (this.#openUntil.size >= MAX_REMEMBERED) this.#openUntil.clear();
    this.#openUntil.set(id, ends_at);
    return count === 1;
  }
}
