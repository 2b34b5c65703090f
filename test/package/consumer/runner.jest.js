import { afterEach, beforeEach, describe, jest, test } from "@jest/globals";
import { tests } from "./node-tests.js";

jest.setTimeout(60_000);

describe("with real timers", () => {
  for (const [name, body] of tests) test(name, body);
});

describe("with fake timers", () => {
  beforeEach(() => jest.useFakeTimers());
  afterEach(() => jest.useRealTimers());
  for (const [name, body] of tests) test(name, body);
});
