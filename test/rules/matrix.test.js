import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { operationAt, operations } from "../support/spec.js";
import { openWorld } from "../support/world.js";
import { aim, deadCallers, liveCallers, logIn } from "./matrix-callers.js";
import { EVERYONE, EXPECTED } from "./matrix-expectations.js";

let world;
let dead;
let home;
let abroad;

beforeAll(async () => {
  world = await openWorld({ tiers: { enterprise: 1_000_000 } });
  dead = await deadCallers(world);
  home = await liveCallers(world);
  abroad = await liveCallers(world);
  // So that no list is empty.
  await aim(world, "{dataset} {invitation}", home.manager);
});
afterAll(() => world.close());

test("the expectations cover every operation in the spec, and the callers every name", () => {
  const covered = Object.keys(EXPECTED).map((route) => operationAt(...route.split(/[ ?]/))?.operationId);
  // Those answer in shapes of their own, and have matrix-oauth.test.js.
  const judged = operations.filter(({ tags }) => !tags.includes("OAuth"));
  expect(covered.sort()).toEqual(judged.map(({ operationId }) => operationId).sort());
  expect(Object.keys(home.callers).sort()).toEqual([...EVERYONE].sort());
});

const brief = ({ status, code }) => (code ? `${status} ${code}` : String(status));

async function headersOf({ user, signsInBy, apiKey, token }) {
  return user ? { token: (await logIn(world, user, signsInBy)).token } : { apiKey, token };
}

describe.each(Object.entries(EXPECTED))("%s", (route, [rule, success, input]) => {
  const send = async (target, credentials) =>
    world.call(target, { ...credentials, body: typeof input === "function" ? await input(home) : input });
  const aimAtHome = ({ user = home.owner, apiKey, token } = {}) =>
    aim(world, route, home.manager, user, (apiKey || token) && { apiKey, token });
  const isAdmitted = (name) => rule.needsNoCredential || rule.admits.includes(name);

  function refusalOf(name) {
    if (rule.takesOnlyCookie) return ["401 missing_credential", "cookie"];
    if (rule.hides) return ["404 not_found"];
    if (rule.byKind) return ["403 wrong_credential_kind", "This needs"];
    const hasRole = /^(login|jwt|robot):/.test(name);
    return hasRole ? ["403 insufficient_role", rule.role] : ["403 insufficient_scope", rule.scope];
  }

  test("each live caller is admitted, or told what it lacks", async () => {
    for (const [name, caller] of Object.entries(home.callers)) {
      const answer = await send(await aimAtHome(caller), await headersOf(caller));
      const [outcome, named] = isAdmitted(name) ? [String(success)] : refusalOf(name);
      expect.soft(brief(answer), name).toBe(outcome);
      if (named) expect.soft(answer.body?.message, name).toContain(named);
    }
  });

  test("a missing, unknown, expired, revoked or suspended credential counts for nothing", async () => {
    const target = await aimAtHome();
    for (const [code, callers] of Object.entries(dead)) {
      for (const [kind, { apiKey, token, cookie }] of Object.entries(callers)) {
        const isRead = cookie ? rule.takesCookie : !rule.takesOnlyCookie;
        const outcome = rule.needsNoCredential
          ? String(success)
          : `401 ${isRead ? code : "missing_credential"}`;
        expect.soft(brief(await send(target, { apiKey, token, cookie })), `${code}: ${kind}`).toBe(outcome);
      }
    }
  });

  test("a key as Bearer is the same key, and both headers at once are refused", async () => {
    const { apiKey } = home.callers["key:admin:*"];
    const asKey = await send(await aimAtHome({ apiKey }), { apiKey });
    expect(brief(await send(await aimAtHome({ apiKey }), { token: apiKey }))).toBe(brief(asKey));
    expect(brief(await send(await aimAtHome(), { apiKey, token: apiKey }))).toBe("400 multiple_credentials");
  });

  test("the refresh cookie serves only to refresh and log out", async () => {
    const { cookie } = await logIn(world, home.owner);
    const outcome = rule.takesCookie || rule.needsNoCredential ? String(success) : "401 missing_credential";
    expect(brief(await send(await aimAtHome(), { cookie }))).toBe(outcome);
  });

  if (route.includes("{")) {
    test("to another tenant, its things are the same as those that do not exist", async () => {
      const target = await aimAtHome();
      for (const [name, caller] of Object.entries(abroad.callers)) {
        const credentials = await headersOf(caller);
        const answer = await send(target, credentials);
        const toNothing = await send(route.replace(/\{\w+\}/g, "nothing"), credentials);
        expect.soft(brief(answer), name).toBe(isAdmitted(name) ? "404 not_found" : refusalOf(name)[0]);
        expect.soft(answer.body?.message, name).toBe(toNothing.body.message);
      }
    });
  } else if (route.startsWith("GET /v1/") && !/scopes/.test(route)) {
    test("another tenant's answer holds none of this one's ids", async () => {
      const idsIn = ({ text }) => text.match(/\b[a-z]+_[0-9a-f]{20}\b/g) ?? [];
      const ours = new Set(idsIn(await send(route, await headersOf(home.callers["login:owner"]))));
      expect(ours.size).toBeGreaterThan(0);
      for (const [name, caller] of Object.entries(abroad.callers)) {
        const theirs = idsIn(await send(route, await headersOf(caller)));
        expect
          .soft(
            theirs.filter((id) => ours.has(id)),
            name,
          )
          .toEqual([]);
      }
    });
  }
});
