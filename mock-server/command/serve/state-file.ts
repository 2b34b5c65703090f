import { existsSync } from "node:fs";
import { misconfigured } from "../../../src/errors/errors.js";
import { writePrivateFile } from "../../../src/terminal/write-private.js";
import type { Handle } from "../../http/exchange.js";
import type { AnyMock } from "../../mock/mock.js";
import { inFile } from "../files.js";

/** Keeps a mock's snapshot in a file. */
export class StateFile {
  constructor(
    private readonly path: string,
    private readonly mock: AnyMock,
  ) {}

  /** Returns false if there is no file yet. */
  async load(): Promise<boolean> {
    if (!existsSync(this.path)) return false;
    await inFile(this.path, (bytes) => this.mock.restore(bytes), {
      advice: " The file was left alone. Mend it, or move it away to start afresh.",
    });
    return true;
  }

  save(): void {
    try {
      writePrivateFile(this.path, `${JSON.stringify(this.mock.snapshot())}\n`);
    } catch (error) {
      misconfigured(`Cannot write ${this.path} (${(error as NodeJS.ErrnoException).code}).`);
    }
  }

  /**
   * Saves before responding to each write, so that an acknowledged change survives a kill. What reads change,
   * such as usage counts, is saved with the next write or at shutdown.
   */
  savingChanges(handle: Handle): Handle {
    return (request, context) => {
      const answer = handle(request, context);
      return /^(GET|HEAD|OPTIONS)$/.test(request.method) ? answer : answer.finally(() => this.save());
    };
  }
}
