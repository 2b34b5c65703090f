import { createBackend } from "../../../dist/server.js";
import { openBetterAuth } from "../support/better-auth.mjs";
import { check, interleave, judge, report, timed } from "../support/measure.mjs";
import { openTenant, scattered, timedVerify, UNREACHABLE_TIER } from "../support/tenant.mjs";

const KEYS = 1000;
const backend = await createBackend(UNREACHABLE_TIER);
const secrets = await (await openTenant(backend)).makeSecrets(KEYS);
const peer = await openBetterAuth();
const peerSecrets = [];
while (peerSecrets.length < KEYS) peerSecrets.push(await peer.makeSecret());

const cost = await interleave({
  keyward: timedVerify(100_000, backend, secrets),
  peer: timed(1000, async (turn) =>
    check(await peer.verify(scattered(peerSecrets, turn)), "better-auth refused a good key"),
  ),
});
report("backend.verify, 1,000 keys", "a second", {
  Keyward: 1e6 / cost.keyward,
  "better-auth": 1e6 / cost.peer,
});
judge("times as fast", cost.peer / cost.keyward, { atLeast: 100 });
