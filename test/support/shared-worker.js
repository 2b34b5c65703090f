import { afterAll, expect, vi } from "vitest";

// Test files share a worker, so each must leave its globals as it found them. The file that does not is the one to fail.
const globals = () => ({
  fetch,
  Request,
  Response,
  setTimeout,
  Date,
  log: console.log,
  env: { ...process.env },
});
const before = globals();

afterAll(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
  expect(globals()).toEqual(before);
});
