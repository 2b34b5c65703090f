import { createBackend } from "keyward/server";
import { expect, test } from "vitest";

test.each([
  [{ quotas: { gold: { keys: 1 } } }, "quotas.gold is not for a tier"],
  [{ quotas: { free: { key: 1 } } }, 'did you mean "keys"'],
  [{ quotas: { free: { keys: "10" } } }, "quotas.free.keys must be a whole number"],
  [{ quotas: { free: 10 } }, "quotas.free must be an object"],
  [{ retention: { auditDays: 0 } }, "retention.auditDays must be a whole number, 1 or more"],
  [{ previousSigningKey: "short" }, "The previous signing key must be"],
])("%j is refused", async (options, message) => {
  await expect(createBackend(options)).rejects.toThrow(message);
});
