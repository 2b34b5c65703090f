import { pipeline } from "node:stream/promises";
import { misconfigured } from "../../../src/errors/errors.js";
import type { Tenant } from "../../../src/generated/models.js";
import { codeOf, reasonOf } from "../../../src/terminal/failure.js";
import { type Field, timeField } from "../../../src/terminal/fields.js";
import { confirm } from "../../../src/terminal/prompts.js";
import { printable } from "../../../src/terminal/text.js";
import type { TenantRecord } from "../../backend/admin-types.js";
import { readTier } from "../settings.js";
import { LONG_TIMEOUT, type OperatorSettings, operate } from "./operate.js";
import { readNewPassword } from "./passwords.js";

const FIELDS: Field<TenantRecord>[] = [
  { label: "ID", value: (tenant) => tenant.tenant_id },
  { label: "Name", value: (tenant) => tenant.name, ifNarrow: "shorten" },
  { label: "Tier", value: (tenant) => tenant.tier },
  { label: "Status", value: (tenant) => (tenant.suspended_at ? "suspended" : "active") },
  { label: "Owner", value: (tenant) => tenant.owner_email, ifNarrow: "shorten" },
  timeField("Created", "created_at", "drop"),
];

const named = ({ tenant_id, name }: Tenant) => `${tenant_id} (${name})`;

export function create(
  settings: OperatorSettings,
  name: string,
  options: { owner: string; tier?: string },
): Promise<void> {
  return operate(settings, async ({ admin, config, output }) => {
    const tier = options.tier === undefined ? undefined : readTier("--tier", options.tier, config);
    const password = await readNewPassword("The owner's password");
    output.details(await admin.createTenant({ name, email: options.owner, password, tier }), FIELDS);
  });
}

export function list(settings: OperatorSettings): Promise<void> {
  return operate(settings, async ({ admin, output }) =>
    output.list(
      await admin.listTenants().all(),
      FIELDS,
      "There are no tenants. Make one with `tenants create`.",
    ),
  );
}

export function suspend(settings: OperatorSettings, id: string): Promise<void> {
  return operate(settings, async ({ admin, report }) => {
    const tenant = await admin.suspendTenant(id);
    report(`${named(tenant)} is suspended: its credentials are refused until you resume it.`, tenant);
  });
}

export function resume(settings: OperatorSettings, id: string): Promise<void> {
  return operate(settings, async ({ admin, report }) => {
    const tenant = await admin.resumeTenant(id);
    report(`${named(tenant)} is active.`, tenant);
  });
}

export function setTier(settings: OperatorSettings, id: string, tier: string): Promise<void> {
  return operate(settings, async ({ admin, config, report }) => {
    const tenant = await admin.setTier(id, readTier("The tier", tier, config));
    report(
      `${named(tenant)} is on the ${tenant.tier} tier: ${tenant.requests_per_minute} requests a minute.`,
      tenant,
    );
  });
}

export function exportRecords(settings: OperatorSettings, id: string): Promise<void> {
  return operate(
    settings,
    async ({ admin }) => {
      async function* lines() {
        // Escape control characters so that they cannot affect a terminal. The JSON still parses to the same text.
        for await (const record of admin.exportTenant(id)) yield `${printable(JSON.stringify(record))}\n`;
      }
      await pipeline(lines, process.stdout, { end: false }).catch((error) => {
        if (error.syscall !== "write") throw error;
        // A reader such as `head` has seen all that it wants.
        if (codeOf(error) !== "EPIPE") misconfigured(`The export is not whole: ${reasonOf(error)}.`);
      });
    },
    LONG_TIMEOUT,
  );
}

export function remove(
  settings: OperatorSettings,
  id: string,
  options: { confirm?: boolean },
): Promise<void> {
  return operate(
    settings,
    async ({ admin, report }) => {
      const tenant = await admin.getTenant(id);
      await confirm(options, async () => `Delete ${named(tenant)}, with all its users, keys and audit log?`);
      await admin.deleteTenant(id);
      report(`${named(tenant)} is deleted.`, tenant);
    },
    LONG_TIMEOUT,
  );
}
