// The second release wrote one tenant's data twice: to a state file and to PostgreSQL. Beside each is a record
// of the secrets that it issued, and of what it answered just after the data was saved, with its clock stopped.
import { createClient } from "keyward";
import { expect, test } from "vitest";
import { outcome, PASSWORD } from "./world.js";

/** The options that it ran with. */
export const OPTIONS = {
  scopes: { "reports:read": { role: "viewer", readOnly: true, session: true } },
  prefixes: { service: "acme_live_" },
  tiers: { team: 1200 },
  defaultTier: "team",
};

/** `open` gives the `fetch` and `baseUrl` of a backend on a fresh copy of the data, at the time `recorded.now`. */
export function testSecondReleaseData(recorded, open) {
  async function opened() {
    const { fetch, baseUrl } = await open();
    const clock = { now: () => recorded.now };
    const client = (credentials) => createClient({ baseUrl, fetch, clock, retries: 0, ...credentials });
    return { client, verifier: client({ apiKey: recorded.verifier }).keys };
  }

  test("it gives every answer that it gave", async () => {
    const { client, verifier } = await opened();
    for (const [path, data] of Object.entries(recorded.answers)) {
      const response = await client({ token: recorded.token }).fetch(path);
      expect((await response.json()).data, path).toMatchObject(data);
    }
    for (const [name, { secret, verdict }] of Object.entries(recorded.verdicts))
      expect(await verifier.verify({ credential: secret, cost: 0 }), name).toMatchObject(verdict);
  });

  test("its budgets go on from what was spent, and its open charge can be settled", async () => {
    const { verifier } = await opened();
    const { charges, verdicts } = recorded;
    const spend = (name, cost) => verifier.verify({ credential: verdicts[name].secret, cost });
    expect(await spend("child", 16)).toMatchObject({ code: "credits_exhausted" });
    expect(await outcome(verifier.settle({ charge_id: charges.settled, cost: 0 }))).toBe("409 conflict");
    expect(await verifier.settle({ charge_id: charges.open, cost: 10 })).toMatchObject({ returned: 20 });
    expect(await spend("child", 35)).toMatchObject({ valid: true, credits: { remaining: 0 } });
    expect(await spend("budget", 0)).toMatchObject({ credits: { remaining: 850 } });
  });

  test("revoking one of its sessions ends the session under it", async () => {
    const { client } = await opened();
    const { budget, parent, child } = recorded.verdicts;
    await client({ apiKey: budget.secret }).sessions.revoke(parent.verdict.principal.credential_id);
    expect(await outcome(client({ token: child.secret }).auth.me())).toBe("401 credential_revoked");
  });

  test("its password, refresh token, invitation and idempotency record still work", async () => {
    const { client } = await opened();
    const { email, refreshToken, invitation, once } = recorded;
    const { auth, keys } = client({ token: recorded.token });
    expect(await outcome(auth.login({ email, password: PASSWORD }))).toBe("ok");
    expect(await outcome(auth.resume({ refreshToken }))).toBe("ok");
    const guest = { email: "guest@example.com", password: PASSWORD, invitation_token: invitation };
    expect(await outcome(auth.signup(guest))).toBe("ok");
    expect((await keys.create(once.body, { idempotencyKey: once.key })).secret).toBe(once.secret);
  });
}
