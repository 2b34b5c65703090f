import { primitives } from "#crypto";
import { askMasked } from "../../../src/cli/input/prompts.js";
import { readStdinLine } from "../../../src/cli/input/read.js";
import { misconfigured } from "../../../src/errors/errors.js";
import { scrub } from "../../../src/errors/redact.js";
import type { Admin } from "../../http/backend/admin.js";
import { createBackend } from "../../http/backend/backend.js";
import { postgresStore } from "../../store/postgres/index.js";

/** Runs `act` and prints what it says. */
async function operate(url: string, act: (admin: Admin) => Promise<string>): Promise<void> {
  const store = await postgresStore(url);
  try {
    // Nothing here signs, so the operator need not hold the real key.
    const { admin } = await createBackend({ store, signingKey: primitives.randomHex(32) });
    console.log(scrub(await act(admin)));
  } finally {
    await store.close();
  }
}

export function setTier(url: string, tenantId: string, tier: string): Promise<void> {
  return operate(url, async (admin) => {
    const tenant = await admin.setTier(tenantId.trim(), tier.trim().toLowerCase());
    return `${tenant.tenant_id} (${tenant.name}) is on the ${tenant.tier} tier: ${tenant.requests_per_minute} requests a minute.`;
  });
}

export function setPassword(url: string, email: string): Promise<void> {
  return operate(url, async (admin) => {
    await admin.setPassword(email.trim(), await readNewPassword());
    return `The password of ${email.trim()} is set, and their logins have ended.`;
  });
}

/** Never an argument, which the shell's history and other users of the machine would see. */
async function readNewPassword(): Promise<string> {
  if (!process.stdin.isTTY) return readStdinLine("password");
  const ask = (message: string) => askMasked(message, "There is nobody to ask. Pipe in the password.");
  const password = await ask("New password");
  if (password !== (await ask("The same again"))) misconfigured("The passwords differ. Nothing was changed.");
  return password;
}
