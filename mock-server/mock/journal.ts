import { omit, redact } from "../../src/errors/redact.js";
import { type RequestRecord, recordOf } from "../http/app.js";
import type { Exchange } from "../http/exchange.js";
import { operations } from "../http/generated/operations.js";
import type { OperationName } from "./faults.js";
import type { RequestResult } from "./injection.js";
import { type Fixtures, secretsOf } from "./seed/fixtures.js";

const MAX_ENTRIES = 1000;

/** One request that the mock was sent. It holds no header, query, body or secret. */
export interface JournalEntry extends RequestRecord {
  /** What a fault dropped, if anything. A dropped response has the status that its caller never saw. */
  dropped: "request" | "response" | null;
}

function encodingsOf(secret: string): string[] {
  // Half a surrogate pair cannot be encoded.
  return /\p{Cs}/u.test(secret)
    ? [secret]
    : [...new Set([secret, encodeURI(secret), encodeURIComponent(secret)])];
}

export class Journal {
  readonly entries: JournalEntry[] = [];
  #pinnedSecrets: string[] = [];

  /** A secret that the seed spells out may have any shape, so it has to be redacted by its exact value. */
  redactSecretsOf(fixtures: Fixtures): void {
    const pinned = secretsOf(fixtures).filter((secret) => redact(secret) === secret);
    // Longest first, or one that starts with another would be left half shown.
    this.#pinnedSecrets = pinned.flatMap(encodingsOf).sort((a, b) => b.length - a.length);
  }

  record(exchange: Exchange, { answer, dropped }: RequestResult): void {
    const entry = recordOf(exchange, answer?.status ?? null) as JournalEntry;
    if (this.#pinnedSecrets.length > 0) entry.path = this.#withoutPinned(entry);
    entry.dropped = dropped ?? null;
    if (this.entries.push(entry) > MAX_ENTRIES) this.entries.shift();
  }

  #withoutPinned({ path, operation }: JournalEntry): string {
    // A password that is "password" is no reason to hide the route /v1/me/password.
    const route = operations[operation as OperationName]?.path ?? operation ?? "";
    return omit(
      path,
      this.#pinnedSecrets.filter((secret) => !route.includes(secret)),
    );
  }
}
