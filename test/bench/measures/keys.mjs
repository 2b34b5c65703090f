import { hash } from "node:crypto";
import { createBackend } from "../../../dist/server.js";
import { heapBytes, interleave, judge, report, timed } from "../support/measure.mjs";
import {
  checkValid,
  openTenant,
  SCOPES,
  scattered,
  timedVerify,
  UNREACHABLE_TIER,
} from "../support/tenant.mjs";

async function measure(count, heapTarget) {
  const backend = await createBackend(UNREACHABLE_TIER);
  const { makeKey } = await openTenant(backend);
  const { length } = (await makeKey()).secret;
  // Kept off the heap, so that only the backend is weighed. Each key is used once, which gives it its counters.
  const packed = Buffer.alloc(count * length);
  const before = heapBytes();
  for (let at = 0; at < count; at++) {
    const { secret } = await makeKey();
    packed.write(secret, at * length, "latin1");
    checkValid(await backend.verify(secret, { scopes: SCOPES }));
  }
  const bytesPerKey = (heapBytes() - before) / count;

  const secrets = Array.from({ length: count }, (_, at) =>
    packed.toString("latin1", at * length, (at + 1) * length),
  );
  const map = new Map(secrets.map((secret) => [hash("sha256", secret), { valid: true }]));
  const cost = await interleave({
    Keyward: timedVerify(100_000, backend, secrets),
    "SHA-256 and a Map": timed(
      100_000,
      (turn) => map.get(hash("sha256", scattered(secrets, turn))),
      checkValid,
    ),
  });
  report(`backend.verify, ${count.toLocaleString("en-US")} keys`, "µs", cost);
  judge("times the floor", cost.Keyward / cost["SHA-256 and a Map"]);
  judge("bytes of heap a key", bytesPerKey, heapTarget);
}

await measure(10_000);
await measure(1_000_000, { atMost: 1000 });
