import type { Command } from "commander";
import type { Me } from "../../index.js";
import { type Field, timeField } from "../../terminal/fields.js";
import type { Cli } from "../cli.js";
import { credentialsPath, readProfiles } from "../settings/credentials-file.js";
import { readVariables } from "../settings/variables.js";
import { define } from "./define.js";
import { datasetsOf } from "./keys/fields.js";

const ME: Field<Me>[] = [
  { label: "Email", value: (me) => me.email ?? undefined },
  { label: "Name", value: (me) => me.display_name ?? undefined },
  { label: "User", value: (me) => me.user_id ?? undefined },
  { label: "End user", value: (me) => me.end_user_id ?? undefined },
  { label: "Role", value: (me) => me.role ?? undefined },
  { label: "Tenant", value: (me) => `${me.tenant_name} (${me.tenant_id})` },
  { label: "Tier", value: (me) => me.tier },
  { label: "Credential", value: (me) => `${me.kind} (${me.credential_id})` },
  { label: "Scopes", value: (me) => me.scopes },
  { label: "Datasets", value: datasetsOf },
  timeField("Expires", "expires_at"),
];

export function addIdentity(program: Command, cli: Cli): void {
  define(program, "whoami", "Show who you are, and what you may do", "whoami", "whoami --output json").action(
    async () => {
      const me = await (await cli.client()).auth.me();
      const { url, profile, credential } = await cli.findTarget();
      cli.output.details(me, [
        ...ME,
        { label: "Server", value: () => url },
        { label: "From", value: () => credential?.variable ?? `profile "${profile}"` },
      ]);
    },
  );

  define(program, "profiles", "List the stored credentials, without their secrets", "profiles").action(
    async () => {
      const { configDir } = await readVariables(cli.flags.dotenv);
      const rows = [...readProfiles(credentialsPath(configDir?.value))].flatMap(
        ([profile, { credentials }]) =>
          Object.entries(credentials).map(([url, { kind, identity }]) => ({ profile, url, kind, identity })),
      );
      cli.output.list(
        rows,
        [
          { label: "Profile", value: (row) => row.profile },
          { label: "Server", value: (row) => row.url },
          { label: "Kind", value: (row) => row.kind },
          { label: "Identity", value: (row) => row.identity, ifNarrow: "shorten" },
        ],
        "Nothing is stored. Run `keyward login`.",
      );
    },
  );
}
