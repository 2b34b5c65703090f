import type { Readable } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import { shorten } from "../../../src/terminal/text.js";
import { MAX_SECRET_LENGTH } from "../../core/secrets.js";
import type { Secrets } from "../../drill/run/secrets.js";

const TAIL_LENGTH = 16 * 1024;
const MAX_ERROR_LINE_LENGTH = 150;
/** Finds the error message. It is rarely the last line: runtimes print a stack or their version after it. */
const ERROR_LINE = /^(?!\s).*(error|exception|panic|fatal|fail)/i;

/** Searches all of a program's output for secrets, and keeps the end of each stream. */
export class Output {
  readonly #tails = { stdout: "", stderr: "" };

  constructor(
    streams: { stdout: Readable; stderr: Readable },
    private readonly secrets: Secrets,
  ) {
    for (const name of ["stdout", "stderr"] as const) {
      streams[name].setEncoding("utf8").on("data", (chunk: string) => {
        // A secret may straddle two chunks.
        secrets.search(this.#tails[name].slice(-MAX_SECRET_LENGTH) + chunk, "output");
        this.#tails[name] = (this.#tails[name] + chunk).slice(-TAIL_LENGTH - MAX_SECRET_LENGTH);
      });
    }
  }

  get tail(): string {
    return `${this.#redacted("stdout")}\n${this.#redacted("stderr")}`;
  }

  /** The line that most likely says why the program failed. */
  get errorLine(): string {
    const lines = (this.#redacted("stderr").trim() || this.#redacted("stdout").trim()).split("\n");
    return shorten(
      (lines.findLast((line) => ERROR_LINE.test(line)) ?? lines.at(-1) ?? "").trim(),
      MAX_ERROR_LINE_LENGTH,
    );
  }

  #redacted(name: "stdout" | "stderr"): string {
    const kept = this.#tails[name];
    const hidden = this.secrets.hide(stripVTControlCharacters(kept));
    // The start may hold the end of a secret that was cut in two, which would not be recognised.
    return kept.length < TAIL_LENGTH + MAX_SECRET_LENGTH ? hidden : hidden.slice(MAX_SECRET_LENGTH);
  }
}
