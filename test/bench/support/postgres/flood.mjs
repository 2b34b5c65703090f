import { check, interleave, judge, report } from "../measure.mjs";
import { checkValid, openTenant, SCOPES, scattered } from "../tenant.mjs";
import { makeKeys, makeSecrets } from "./keys.mjs";
import { callsPerSecond, rate, settle } from "./workbench.mjs";

const SLOW_COMMITS = { commit_delay: 2000, commit_siblings: 0 };

export async function flood(bench) {
  const url = await bench.database(SLOW_COMMITS);
  const backend = await bench.backend(url);
  const quiet = await openTenant(backend);
  const secrets = await makeSecrets(url, quiet, 500);
  const verifiers = await makeSecrets(url, quiet, 64, { scopes: ["keys:verify"] });
  const noisy = await openTenant(backend, "noisy@example.com");
  const [limited] = await makeSecrets(url, noisy, 1, { requests_per_minute: 1 });
  const [exhausted] = await makeSecrets(url, noisy, 1, { credits: { limit: 1 } });
  const [revoked] = await makeKeys(url, noisy, 1);
  await noisy.call("DELETE", `/v1/api-keys/${revoked.id}`);
  for (const secret of [limited, exhausted]) await backend.verify(secret);
  await settle(url);

  const bystander = rate(8, (turn) =>
    backend.verify(scattered(secrets, turn), { scopes: SCOPES }).then(checkValid),
  );
  const beside = (secret, status) => async () => {
    let isOver = false;
    let passed = 0;
    async function attempt() {
      const verdict = await backend.verify(secret);
      // A minute's window may open during a sample.
      check(verdict.status === status || (status === 429 && passed++ === 0), `a flood got ${verdict.status}`);
    }
    const flooding = callsPerSecond(128, attempt, () => isOver);
    const sample = await bystander();
    isOver = true;
    await flooding;
    return sample;
  };
  const { alone, ...flooded } = await interleave({
    alone: bystander,
    "beside a key whose rate is spent": beside(limited, 429),
    "beside a key whose credits are spent": beside(exhausted, 402),
    "beside a revoked key": beside(revoked.secret, 401),
    "beside an unknown key": beside("ipto_unknown", 401),
  });
  report("A tenant's 8 callers, with slow commits and 128 callers on another's key", "/s", {
    alone,
    ...flooded,
  });
  for (const [name, value] of Object.entries(flooded))
    judge(`share kept ${name}`, value / alone, { atLeast: 0.333 });

  const askedBy = (count) =>
    rate(64, async (turn) => {
      const body = { credential: scattered(secrets, turn) };
      const headers = { authorization: `Bearer ${verifiers[turn % count]}` };
      checkValid((await quiet.call("POST", "/v1/credentials/verify", body, headers)).data);
    });
  const asked = await interleave({ "one verifier key": askedBy(1), "64 verifier keys": askedBy(64) });
  report("POST /v1/credentials/verify about 500 keys, with slow commits and 64 callers", "/s", asked);
  judge("share of the rate of 64", asked["one verifier key"] / asked["64 verifier keys"], { atLeast: 0.9 });
}
