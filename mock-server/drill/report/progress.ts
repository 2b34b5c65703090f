import { shorten } from "../../../src/terminal/text.js";

/** A drill that ends within this many milliseconds shows no progress bar. */
const SHOW_AFTER = 500;
const REDRAW_INTERVAL = 100;
const BAR_WIDTH = 20;

/** One line on a terminal, which is gone when the drill ends. */
export class Progress {
  #line = "Drill: running with no fault";
  #isShown = false;
  readonly #timer: NodeJS.Timeout | undefined;

  constructor(private readonly stream: NodeJS.WriteStream) {
    if (!stream.isTTY || process.env.TERM === "dumb") return;
    const start = performance.now();
    this.#timer = setInterval(
      () => performance.now() - start >= SHOW_AFTER && this.#draw(),
      REDRAW_INTERVAL,
    ).unref();
  }

  show(run: number, runs: number, failed: number, replay: string): void {
    const total = Math.max(run, runs);
    const bar = "█".repeat(Math.round((BAR_WIDTH * (run - 1)) / total)).padEnd(BAR_WIDTH, "░");
    this.#line = `Drill ${bar} ${run}/${total}${failed > 0 ? `, ${failed} failed` : ""}  ${replay}`;
  }

  end(): void {
    clearInterval(this.#timer);
    if (this.#isShown) this.stream.write("\r\x1b[K");
  }

  #draw(): void {
    this.#isShown = true;
    // The cursor goes back to the start, so that whatever the agent prints replaces the line.
    this.stream.write(`\r\x1b[K${shorten(this.#line, (this.stream.columns || 80) - 1)}\r`);
  }
}
