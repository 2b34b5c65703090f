import { primitives } from "#crypto";
import type { Principal } from "../../../src/generated/models.js";
import { refuse, refuseInput } from "../../core/refusal.js";
import { DAY } from "../../core/time.js";
import type { Exchange } from "../../http/exchange.js";

const MAX_KEPT = 10_000;

interface Kept {
  fingerprint: string;
  lapsesAt: number;
  /** Undefined if the request failed, which leaves its key free. */
  answer: Promise<Response | undefined>;
}

/** The request's idempotency key, if it is one that a key can make a difference to. */
function idempotencyKeyOf({ method, headers }: Request): string | undefined {
  return method === "GET" || method === "HEAD" ? undefined : (headers.get("idempotency-key") ?? undefined);
}

async function fingerprintOf({ path, query }: Exchange, request: Request): Promise<string> {
  const body = new TextDecoder("latin1").decode(await request.clone().arrayBuffer());
  // Each attempt at sending one form draws a boundary of its own.
  const boundary = /boundary="?([^";]+)/.exec(request.headers.get("content-type") ?? "")?.[1];
  return primitives.sha256(
    `${request.method} ${path}?${query} ${boundary ? body.replaceAll(boundary, "") : body}`,
  );
}

/** What a host that honours `Idempotency-Key` would remember. */
export class KeptAnswers {
  readonly #kept = new Map<string, Kept>();

  /** Runs a request, or answers it as its first was answered. A repeat waits for a first that is still running. */
  async once(
    exchange: Exchange,
    request: Request,
    principal: Principal | null,
    run: () => Promise<Response>,
  ): Promise<Response> {
    const key = idempotencyKeyOf(request);
    if (key === undefined) return run();
    if (!/^[ -~]{1,255}$/.test(key))
      refuseInput("Idempotency-Key", "must be 1 to 255 printable ASCII characters");
    // By the user or the key, so that it holds across their logins, tokens and sessions.
    const id = JSON.stringify([principal?.user_id ?? principal?.chain[0], principal?.end_user_id, key]);
    const fingerprint = await fingerprintOf(exchange, request);
    const now = exchange.core.now();

    for (let first = this.#kept.get(id); first && now < first.lapsesAt; first = this.#kept.get(id)) {
      const answer = await first.answer;
      if (!answer) continue;
      if (first.fingerprint !== fingerprint)
        refuse(
          "idempotency_mismatch",
          "This Idempotency-Key was used for a different request. Use a new one.",
        );
      exchange.headers["idempotent-replayed"] = "true";
      return answer.clone();
    }
    return this.#keep(id, fingerprint, now + DAY, run());
  }

  clear(): void {
    this.#kept.clear();
  }

  #keep(id: string, fingerprint: string, lapsesAt: number, running: Promise<Response>): Promise<Response> {
    const forget = () => void (this.#kept.get(id) === kept && this.#kept.delete(id));
    const answer = running
      .then((response) => (response.status >= 200 && response.status < 400 ? response.clone() : forget()))
      .catch(forget);
    const kept: Kept = { fingerprint, lapsesAt, answer };
    this.#kept.delete(id);
    this.#kept.set(id, kept);
    if (this.#kept.size > MAX_KEPT) this.#kept.delete(this.#kept.keys().next().value as string);
    // After the copy is made, since the caller will read the body.
    return answer.then(() => running);
  }
}
