import type { Readable } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import { shorten } from "../../../src/terminal/text.js";
import { MAX_SECRET_LENGTH } from "../../core/secrets.js";
import type { Secrets } from "../../drill/run/secrets.js";

const KEPT = 16 * 1024;
const LONGEST_COMPLAINT = 150;
/** Runtimes put a stack, or their version, after the line that says what went wrong. */
const COMPLAINT = /^(?!\s).*(error|exception|panic|fatal|fail)/i;

/** Searches all of a program's output for secrets, and keeps the end of each stream. */
export class Output {
  readonly #kept = { stdout: "", stderr: "" };

  constructor(
    streams: { stdout: Readable; stderr: Readable },
    private readonly secrets: Secrets,
  ) {
    for (const name of ["stdout", "stderr"] as const) {
      streams[name].setEncoding("utf8").on("data", (chunk: string) => {
        // A secret may straddle two chunks.
        secrets.search(this.#kept[name].slice(-MAX_SECRET_LENGTH) + chunk, "output");
        this.#kept[name] = (this.#kept[name] + chunk).slice(-KEPT - MAX_SECRET_LENGTH);
      });
    }
  }

  get tail(): string {
    return `${this.#shown("stdout")}\n${this.#shown("stderr")}`;
  }

  /** The line that most likely says why the program failed. */
  get complaint(): string {
    const lines = (this.#shown("stderr").trim() || this.#shown("stdout").trim()).split("\n");
    return shorten(
      (lines.findLast((line) => COMPLAINT.test(line)) ?? lines.at(-1) ?? "").trim(),
      LONGEST_COMPLAINT,
    );
  }

  #shown(name: "stdout" | "stderr"): string {
    const kept = this.#kept[name];
    const hidden = this.secrets.hide(stripVTControlCharacters(kept));
    // The start may hold the end of a secret that was cut in two, which would not be recognised.
    return kept.length < KEPT + MAX_SECRET_LENGTH ? hidden : hidden.slice(MAX_SECRET_LENGTH);
  }
}
