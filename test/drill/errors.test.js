import { createClient } from "keyward";
import { drill } from "keyward/drill";
import { describe, expect, test } from "vitest";
import { agentWith, me } from "./support.js";

describe("a drill that cannot be held says why", () => {
  const twoKeys = {
    seed: { tenants: { a: { keys: { x: { scopes: ["runs:read"] }, y: { scopes: ["runs:read"] } } } } },
  };
  const calls = (counts) => (context) =>
    Promise.all(Array.from({ length: counts.shift() }, () => me(context)));
  let client;

  test.for([
    [
      { run: agentWith() },
      /In the clean run, the agent threw "Error: HTTP 404"[\s\S]*POST \/v1\/runs#1 +404/,
    ],
    [{ check: () => Promise.reject("wrong") }, 'returned, but check threw "wrong"'],
    [{ run() {} }, "made no request"],
    [{ run: () => new Promise(() => {}), timeout: 20 }, "was still running after 20 ms"],
    [{ run: calls([1, 2]) }, "getMe was called once in the first and twice in the second"],
    [
      {
        run({ baseUrl, secret }) {
          client ??= createClient({ baseUrl, apiKey: secret, retries: 0 });
          return client.auth.me();
        },
      },
      /In the second clean run.*inside run/,
    ],
    [{ run: undefined }, "drill takes { run }"],
    [{ maxruns: 5 }, 'did you mean "maxRuns"'],
    [{ maxRuns: 10_001 }, "from 3 to 10,000"],
    [{ depth: 3 }, "depth must be 1 or 2"],
    [{ timeout: Infinity }, "timeout must be"],
    [{ faults: [] }, "faults is empty"],
    [{ faults: "revoked" }, "faults must be an array"],
    [{ faults: ["lost_response"] }, 'There is no fault "lost_response"'],
    [{ only: "getMe#1" }, "only must be the replay of a finding"],
    [{ only: "revoked@getMe#1 + rotated@getMe#1" }, "two at different requests"],
    [{ harmless: ["getme"] }, 'did you mean "getMe"'],
    [{ credential: ({ acme }) => acme.keys.search }, "credential must return a secret"],
    [{ mockOptions: twoKeys }, "several keys (a.x, a.y)"],
    [{ mockOptions: { sead: {} } }, 'did you mean "seed"'],
  ])("%j: %s", async ([options, message]) => {
    const error = await drill({ run: me, ...options }).catch((error) => error);
    expect(error.name).toBe("ConfigurationError");
    expect(error.message).toMatch(message);
  });

  test("but not for a harmless operation that varies", async () => {
    expect((await drill({ run: calls([1, 2, 1]), harmless: ["getMe"], faults: ["unavailable"] })).ok).toBe(
      true,
    );
  });
});
