import { createBackend } from "../../../dist/server.js";
import { check, heapBytes, interleave, judge, report, timed } from "../support/measure.mjs";
import { openTenant, UNREACHABLE_TIER } from "../support/tenant.mjs";

/** Samplers for a tenant with this many keys. The page, and the keys revoked, are in the middle of them. */
async function samplersAt(count) {
  const { call, makeKey } = await openTenant(await createBackend(UNREACHABLE_TIER));
  const ids = [];
  while (ids.length < count) ids.push((await makeKey()).api_key_id);
  let query = "";
  for (let seen = 0; seen < count / 2; seen += 1000)
    query = `cursor=${(await call("GET", `/v1/api-keys?limit=1000&${query}`)).next_cursor}`;
  return {
    page: timed(200, async () =>
      check((await call("GET", `/v1/api-keys?${query}`)).data.length === 100, "a short page"),
    ),
    revoke: timed(300, async (turn) =>
      check(
        (await call("DELETE", `/v1/api-keys/${ids[count / 2 + turn]}`)).data.status === "revoked",
        "not revoked",
      ),
    ),
  };
}

async function tenTimesTheData() {
  const [small, large] = [await samplersAt(10_000), await samplersAt(100_000)];
  for (const [name, title] of Object.entries({ page: "A page of 100 keys", revoke: "A revocation" })) {
    const cost = await interleave({ "10,000 keys": small[name], "100,000 keys": large[name] });
    report(title, "µs", cost);
    judge("times the cost with a tenth of the data", cost["100,000 keys"] / cost["10,000 keys"], {
      atMost: 1.2,
    });
  }
}

/** Every other request mints a session, which also leaves an audit event and an idempotency record. */
async function aMillionRequests() {
  let now = Date.UTC(2030, 0);
  const { call } = await openTenant(await createBackend({ ...UNREACHABLE_TIER, clock: { now: () => now } }));
  const heap = {};
  for (let made = 2; made <= 1_000_000; made += 2) {
    now += 60_000;
    const { token } = await call(
      "POST",
      "/v1/sessions",
      { user_id: "bench" },
      { "idempotency-key": String(made) },
    );
    check(
      (await call("GET", "/v1/me", undefined, { authorization: `Bearer ${token}` })).data.kind === "session",
      "not a session",
    );
    if (made % 250_000 === 0) heap[`after ${made.toLocaleString("en-US")}`] = heapBytes() / 1e6;
  }
  report("The heap over a million requests and 347 days", "MB", heap);
  judge("times the heap at the first quarter", heap["after 1,000,000"] / heap["after 250,000"], {
    atMost: 1.05,
  });
}

await tenTimesTheData();
await aMillionRequests();
