import { createMock } from "keyward/mock";
import { expect, onTestFinished, test, vi } from "vitest";
import { outcome } from "../support/world.js";
import { NOW, ownerOf, statusesOf } from "./support.js";

const START = Date.parse(NOW);

function controlRealTime() {
  vi.useFakeTimers({ now: START });
  onTestFinished(() => vi.useRealTimers());
}

test("it follows real time, keeping what it was advanced by, until it is frozen", async () => {
  controlRealTime();
  const { clock } = await createMock();
  clock.advance("1m");
  vi.advanceTimersByTime(5);
  expect(clock.now()).toBe(START + 60_005);
  clock.set(0);
  vi.advanceTimersByTime(5);
  clock.freeze();
  vi.advanceTimersByTime(1000);
  expect(clock.now()).toBe(5);
});

test.for([NOW, "2030-01-01", " 2030-01-01T02:00:00+02:00\n", START, new Date(START)])(
  "now: %j starts it frozen",
  async (now) => {
    controlRealTime();
    const { clock } = await createMock({ now });
    vi.advanceTimersByTime(1000);
    expect(clock.now()).toBe(START);
  },
);

test.for([
  [250, 250],
  ["15m", 900_000],
  ["1h30m", 5_400_000],
  ["90 days", 7_776_000_000],
])("advance(%j)", async ([duration, milliseconds]) => {
  const { clock } = await createMock({ now: NOW });
  clock.advance(duration);
  expect(clock.now() - START).toBe(milliseconds);
});

test.for([
  ["advance", "15", /have a unit/],
  ["advance", "1M", /have a unit/],
  ["advance", -1, /0 or more/],
  ["advance", Number.NaN, /0 or more/],
  ["advance", "420000w", /milliseconds|9999/],
  ["set", "2030-02-31", /impossible date/],
  ["set", "2030-01-01T00:00:00", /no time zone/],
  ["set", new Date(Number.NaN), /not a time/],
  ["set", undefined, /not a time/],
])("%s(%j) is refused, and the time stays", async ([method, value, message]) => {
  const { clock } = await createMock({ now: NOW });
  expect(() => clock[method](value)).toThrow(message);
  expect(clock.now()).toBe(START);
});

test("a credential expires at its instant, and works again if the clock goes back", async () => {
  const mock = await createMock({ now: NOW });
  const owner = ownerOf(mock);
  mock.clock.advance(7 * 86_400_000 - 1);
  expect(await outcome(owner.auth.me())).toBe("ok");
  mock.clock.advance(1);
  expect(await outcome(owner.auth.me())).toBe("401 credential_expired");
  mock.clock.set(NOW);
  expect(await outcome(owner.auth.me())).toBe("ok");
});

test("a client waits out a real rate limit by moving the clock, with no timer", async () => {
  controlRealTime();
  const mock = await createMock({ now: NOW });
  const agent = mock.client({ apiKey: mock.fixtures.globex.users.owner.apiKey });
  for (let call = 0; call < 11; call++) await agent.auth.me();
  expect(statusesOf(mock).slice(9)).toEqual([200, 429, 200]);
  expect(mock.clock.now() - START).toBe(60_000);
});

test("waits that overlap do not add up", async () => {
  const mock = await createMock({ now: NOW });
  mock.faults.add({ status: 429, retryAfter: 60, times: 5 });
  await Promise.all(Array.from({ length: 5 }, () => ownerOf(mock).auth.me()));
  expect(mock.clock.now() - START).toBe(60_000);
});

test("overlapping writes wait together too", async () => {
  const mock = await createMock({ now: NOW, tiers: { enterprise: 5 } });
  const agent = mock.client({ apiKey: mock.fixtures.acme.keys.ingest.secret });
  await Promise.all(Array.from({ length: 10 }, () => agent.datasets.create({ name: "new" })));
  expect(mock.clock.now() - START).toBe(60_000);
});
