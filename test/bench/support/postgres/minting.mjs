import { buildReleased } from "../../../postgres/support/released.js";
import { RELEASES } from "../../../support/releases.js";
import { check, interleave, judge, report } from "../measure.mjs";
import { openTenant } from "../tenant.mjs";
import { rate } from "./workbench.mjs";

/** With an idempotency key, as the SDK sends. */
async function mintingOn(backend) {
  const { call } = await openTenant(backend);
  return rate(64, async () => {
    const headers = { "idempotency-key": crypto.randomUUID() };
    check((await call("POST", "/v1/sessions", { user_id: "bench" }, headers)).token, "no session");
  });
}

export async function minting(bench) {
  const [first] = RELEASES;
  const built = buildReleased(first);
  bench.onClose(built.remove);
  const released = { ...(await built.load("server")), ...(await built.load("postgres")) };
  const rates = await interleave({
    Keyward: await mintingOn(await bench.backend(await bench.database())),
    [first.name]: await mintingOn(await bench.backend(await bench.database(), {}, released)),
  });
  report("Sessions minted in one tenant on PostgreSQL, 64 callers", "/s", rates);
  judge(`times ${first.name}`, rates.Keyward / rates[first.name], { atLeast: 4 });
}
