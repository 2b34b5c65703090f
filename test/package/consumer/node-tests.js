import { handlers } from "keyward/msw";
import { setupServer } from "msw/node";
import { testsThrough } from "./scenarios.js";

export function intercept(mock) {
  const server = setupServer(...handlers(mock));
  server.listen();
  return () => server.close();
}

export const tests = testsThrough(intercept);
