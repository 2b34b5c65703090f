import { primitives } from "#crypto";
import type { Principal } from "../../../src/generated/models.js";
import { refuse, refuseInput } from "../../core/refusal.js";
import { DAY } from "../../core/time.js";
import type { Exchange } from "../../http/exchange.js";

const MAX_ENTRIES = 10_000;

interface CacheEntry {
  fingerprint: string;
  expiresAt: number;
  /** Undefined if the request failed, so that its key can be used again. */
  answer: Promise<Response | undefined>;
}

/** The request's idempotency key. A GET or HEAD needs none, so its key is ignored. */
function idempotencyKeyOf({ method, headers }: Request): string | undefined {
  return method === "GET" || method === "HEAD" ? undefined : (headers.get("idempotency-key") ?? undefined);
}

async function fingerprintOf({ path, query }: Exchange, request: Request): Promise<string> {
  const body = new TextDecoder("latin1").decode(await request.clone().arrayBuffer());
  // A multipart form gets a new random boundary each time it is sent, so the hash leaves that out.
  const boundary = /boundary="?([^";]+)/.exec(request.headers.get("content-type") ?? "")?.[1];
  return primitives.sha256(
    `${request.method} ${path}?${query} ${boundary ? body.replaceAll(boundary, "") : body}`,
  );
}

/** Stores responses by `Idempotency-Key`, for the mock's routes that set `idempotent`. */
export class IdempotencyCache {
  readonly #entries = new Map<string, CacheEntry>();

  /**
   * Runs a request, or replays the response to an earlier one with the same key. If that earlier request is
   * still running, waits for it.
   */
  async runOnce(
    exchange: Exchange,
    request: Request,
    principal: Principal | null,
    run: () => Promise<Response>,
  ): Promise<Response> {
    const key = idempotencyKeyOf(request);
    if (key === undefined) return run();
    if (!/^[ -~]{1,255}$/.test(key))
      refuseInput("Idempotency-Key", "must be 1 to 255 printable ASCII characters");
    // Scoped to the user or API key, so that it still matches after their token or session changes.
    const id = JSON.stringify([principal?.user_id ?? principal?.chain[0], principal?.end_user_id, key]);
    const fingerprint = await fingerprintOf(exchange, request);
    const now = exchange.core.now();

    for (let first = this.#entries.get(id); first && now < first.expiresAt; first = this.#entries.get(id)) {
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
    return this.#store(id, fingerprint, now + DAY, run());
  }

  clear(): void {
    this.#entries.clear();
  }

  #store(id: string, fingerprint: string, expiresAt: number, running: Promise<Response>): Promise<Response> {
    const evict = () => void (this.#entries.get(id) === entry && this.#entries.delete(id));
    const answer = running
      .then((response) => (response.status >= 200 && response.status < 400 ? response.clone() : evict()))
      .catch(evict);
    const entry: CacheEntry = { fingerprint, expiresAt, answer };
    this.#entries.delete(id);
    this.#entries.set(id, entry);
    if (this.#entries.size > MAX_ENTRIES) this.#entries.delete(this.#entries.keys().next().value as string);
    // Resolve only after the response is cloned, since the caller will consume its body.
    return answer.then(() => running);
  }
}
