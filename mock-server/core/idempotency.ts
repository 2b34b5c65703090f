import { primitives } from "#crypto";
import type { IdempotencyRow } from "../store/rows.js";
import type { Caller, CallerRead, CallerWrite, Core } from "./context.js";
import { refuse } from "./refusal.js";
import { derive, deriveHex } from "./signing.js";
import { DAY, SECOND } from "./time.js";

const NONCE_BYTES = 12;
const PATIENCE = 5 * SECOND;

/** A request that must take effect once. The store sees only keyed hashes of it. */
export interface Once {
  id: string;
  fingerprint: string;
  /** Encrypts the kept answer. It comes from the signing key and the idempotency key, which are not stored. */
  answerKey: Uint8Array;
}

export function describeOnce(
  { signingKey }: Core,
  { principal }: Caller,
  idempotencyKey: string,
  path: string,
  body: unknown,
): Once {
  return {
    id: deriveHex(signingKey, "idempotency-id", principal.credential_id, idempotencyKey),
    fingerprint: deriveHex(signingKey, "idempotency-fingerprint", idempotencyKey, path, inFieldOrder(body)),
    answerKey: derive(signingKey, "idempotency-answer", principal.credential_id, idempotencyKey),
  };
}

/** The same fields in another order are the same request. */
function inFieldOrder(body: unknown): string {
  return JSON.stringify(body ?? {}, (_, value) =>
    value && typeof value === "object" && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

/**
 * A repeat waits for the first request and then gets its answer, unless that one seems stuck: retries
 * must not pile up behind it. Across replicas, the tenant's lock does the waiting.
 */
export async function inTurn<Result>(core: Core, { id }: Once, run: () => Promise<Result>): Promise<Result> {
  const writes = core.idempotentWrites;
  for (let first = writes.get(id); first; first = writes.get(id)) {
    if (core.now() - first.startedAt >= PATIENCE) {
      refuse(
        "idempotency_in_progress",
        "A request with this Idempotency-Key is still running. Try again shortly.",
      );
    }
    await first.done.catch(() => {});
  }
  const done = run().finally(() => writes.delete(id));
  writes.set(id, { startedAt: core.now(), done });
  return done;
}

export async function findKept({ db, now }: CallerRead, once: Once): Promise<IdempotencyRow | undefined> {
  const kept = await db.get("idempotency", once.id);
  return kept && now < kept.purge_at ? kept : undefined;
}

export async function openKept({ caller }: CallerRead, once: Once, kept: IdempotencyRow): Promise<unknown> {
  // A secret in its grace must not read what its successor was given.
  if (kept.fingerprint !== once.fingerprint || (caller.key && kept.generation > caller.generation)) {
    refuse("idempotency_mismatch", "This Idempotency-Key was used for a different request. Use a new one.");
  }
  const bytes = primitives.fromHex(kept.sealed);
  return JSON.parse(
    await primitives.decrypt(once.answerKey, bytes.subarray(0, NONCE_BYTES), bytes.subarray(NONCE_BYTES)),
  );
}

export async function keep({ db, now, caller }: CallerWrite, once: Once, answer: unknown): Promise<void> {
  // Never from the injected source: a seeded one would repeat a nonce.
  const nonce = primitives.randomHex(NONCE_BYTES);
  const sealed = await primitives.encrypt(
    once.answerKey,
    primitives.fromHex(nonce),
    JSON.stringify(answer ?? null),
  );
  await db.delete("idempotency", once.id); // One that has lapsed but is not yet swept.
  await db.insert("idempotency", {
    id: once.id,
    fingerprint: once.fingerprint,
    generation: caller.generation,
    sealed: nonce + primitives.toHex(sealed),
    purge_at: now + DAY,
  });
}
