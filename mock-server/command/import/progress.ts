import { SECOND } from "../../../src/parse/units.js";
import { formatNumber } from "../../../src/terminal/format-number.js";

/** Reports on standard error, once a second at most: in place on a terminal, and a line at a time in a log. */
export function progress(verb: string, total: number): { update(done: number): void; end(): void } {
  const { stderr } = process;
  let shownAt = -Infinity;
  return {
    update(done) {
      if (done === total || performance.now() - shownAt < SECOND) return;
      shownAt = performance.now();
      const text = `${verb} ${formatNumber(done)} of ${formatNumber(total)} keys`;
      stderr.write(stderr.isTTY ? `\r${text}` : `${text}\n`);
    },
    end() {
      if (stderr.isTTY) stderr.write("\r\x1b[K");
    },
  };
}
