import { omit, redact } from "../../src/errors/redact.js";
import { type RequestRecord, recordOf } from "../http/app.js";
import type { Exchange } from "../http/exchange.js";
import { type Fixtures, secretsOf } from "./seed/fixtures.js";
import type { Ending } from "./strike.js";

const MAX_ENTRIES = 1000;

/** One request that the mock was sent. It holds no header, query, body or secret. */
export interface JournalEntry extends RequestRecord {
  /** What a fault dropped, if anything. A dropped response has the status that its caller never saw. */
  dropped: "request" | "response" | null;
}

export class Journal {
  readonly entries: JournalEntry[] = [];
  #pinnedSecrets: string[] = [];

  /** A pinned secret may have any shape, so it can only be kept out by its value. */
  keepOut(fixtures: Fixtures): void {
    this.#pinnedSecrets = secretsOf(fixtures).filter((secret) => redact(secret) === secret);
  }

  record(exchange: Exchange, { answer, dropped }: Ending): void {
    const entry = recordOf(exchange, answer?.status ?? null) as JournalEntry;
    entry.path = omit(entry.path, this.#pinnedSecrets);
    entry.dropped = dropped ?? null;
    if (this.entries.push(entry) > MAX_ENTRIES) this.entries.shift();
  }
}
