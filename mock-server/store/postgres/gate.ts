import { tooSlow } from "./faults.js";

/** Lets a number of callers in at once, in the order that they came. */
export class Gate {
  readonly #waiting = new Set<() => void>();
  #inside = 0;

  constructor(
    private readonly size: number,
    private readonly timeout: number,
  ) {}

  get waiting(): number {
    return this.#waiting.size;
  }

  get hasRoom(): boolean {
    return this.#inside < this.size;
  }

  async enter(): Promise<void> {
    if (this.hasRoom) return void this.#inside++;
    return new Promise((resolve, reject) => {
      const admit = () => resolve(clearTimeout(timer));
      const timer = setTimeout(() => {
        this.#waiting.delete(admit);
        reject(tooSlow());
      }, this.timeout);
      this.#waiting.add(admit);
    });
  }

  leave(): void {
    const [next] = this.#waiting;
    if (!next) return void this.#inside--;
    this.#waiting.delete(next);
    next();
  }
}
