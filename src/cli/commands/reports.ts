import type { Command } from "commander";
import type { AuditEvent, ScopeInfo, Usage, UsageDay } from "../../index.js";
import { foldWord } from "../../parse/words.js";
import type { Field } from "../../terminal/fields.js";
import { readId, readSince, readText } from "../../terminal/flag-values.js";
import type { Cli } from "../cli.js";
import { define, gather, type ListFlags, limitOption } from "./define.js";

interface AuditFlags extends ListFlags {
  type?: string;
  actor?: string;
  target?: string;
  since?: string;
}

const EVENTS_ON_A_TERMINAL = 50;

const SCOPES: Field<ScopeInfo>[] = [
  { label: "Scope", value: (info) => info.scope },
  { label: "Lowest role", value: (info) => info.role },
  { label: "Read-only", value: (info) => (info.read_only ? "yes" : "no") },
  { label: "For sessions", value: (info) => (info.session ? "yes" : "no") },
];

const USAGE: Field<Usage>[] = [
  { label: "Credential", value: (usage) => usage.credential_id },
  { label: "Kind", value: (usage) => usage.kind },
  { label: "Allowed", value: (usage) => usage.allowed },
  { label: "Refused", value: (usage) => usage.refused },
  { label: "Last day", value: (usage) => usage.days.at(-1)?.date },
  { label: "User", value: (usage) => usage.user_id, ifNarrow: "drop" },
  // Scripts cut these by position, so another goes at the end.
  { label: "Credits", value: (usage) => usage.credits },
];
const SESSION_NAME: Field<Usage> = { label: "Name", value: (usage) => usage.name, ifNarrow: "shorten" };

const DAYS: Field<UsageDay & Pick<Usage, "credential_id">>[] = [
  { label: "Credential", value: (day) => day.credential_id },
  { label: "Day", value: (day) => day.date },
  { label: "Allowed", value: (day) => day.allowed },
  { label: "Refused", value: (day) => day.refused },
  { label: "Credits", value: (day) => day.credits },
];

const EVENTS: Field<AuditEvent>[] = [
  { label: "Time", value: (event) => event.created_at },
  { label: "Type", value: (event) => event.type },
  { label: "Actor", value: (event) => event.actor_id, ifNarrow: "shorten" },
  { label: "Target", value: (event) => event.target_id },
  {
    label: "Details",
    value: (event) => Object.entries(event.details).map(([name, value]) => `${name}=${value}`),
    ifNarrow: "drop",
  },
];

export function addReports(program: Command, cli: Cli): void {
  define(program, "scopes", "List the scopes that the server knows", "scopes").action(async () => {
    cli.output.list(await gather((await cli.client()).tenant.scopes), SCOPES, "No scopes.");
  });

  define(
    program,
    "usage",
    "Count each credential's requests and credits over 30 days",
    "usage --by-day",
    "usage --key KEY_ID",
  )
    .option("--key <id>", "count this key's sessions instead", readId)
    .option("--by-day", "a row for each day")
    .addOption(limitOption())
    .action(async ({ key, byDay, limit }: ListFlags & { key?: string; byDay?: boolean }) => {
      const { usage } = await cli.client();
      const found = await gather((page) => usage.list({ ...page, key_id: key }), { limit });
      const ifEmpty = "No requests in 30 days.";
      if (!byDay) return cli.output.list(found, key ? [...USAGE, SESSION_NAME] : USAGE, ifEmpty);
      const days = found.flatMap(({ credential_id, days }) => days.map((day) => ({ credential_id, ...day })));
      cli.output.list(days, DAYS, ifEmpty);
    });

  define(
    program,
    "audit",
    "Show the audit log, newest first",
    "audit --since 24h",
    "audit --type key.revoked",
  )
    .option("--type <type>", "only events of this type, such as key.created", (text) =>
      foldWord(readText(text)),
    )
    .option("--actor <id>", "only what this user or key did", readId)
    .option("--target <id>", "only what was done to this", readId)
    .option("--since <when>", "24h (ago), 2030-01-31 or a full time", readSince)
    .addOption(limitOption(`${EVENTS_ON_A_TERMINAL} in a table on a terminal, otherwise all`))
    .action(async ({ type, actor, target, since, limit }: AuditFlags) => {
      const { audit } = await cli.client();
      const filter = { type, actor_id: actor, target_id: target, since };
      const events = await gather((page) => audit.list({ ...page, ...filter }), {
        limit: limit ?? (cli.output.isForPerson ? EVENTS_ON_A_TERMINAL : undefined),
      });
      cli.output.list(events, EVENTS, "No events match.");
    });
}
