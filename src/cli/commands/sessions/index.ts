import type { Command } from "commander";
import type { SessionQuery } from "../../../index.js";
import { type Field, timeField } from "../../../terminal/fields.js";
import { oneOf, readId } from "../../../terminal/flag-values.js";
import { confirm } from "../../../terminal/prompts.js";
import type { Cli } from "../../cli.js";
import { type ConfirmFlags, confirmOption, define, gather, type ListFlags, limitOption } from "../define.js";
import { addCreate } from "./create.js";
import { asTree, type Branch } from "./tree.js";

const COLUMNS: Field<Branch>[] = [
  { label: "ID", value: ({ stem = "", id }) => stem + id },
  { label: "Name", value: (session) => session.name, ifNarrow: "shorten" },
  { label: "Status", value: (session) => session.status },
  { label: "Spent", value: (session) => session.spent },
  { label: "Cap", value: (session) => session.credits?.limit },
  timeField("Expires", "expires_at", "drop"),
  { label: "End user", value: (session) => session.end_user_id, ifNarrow: "drop" },
  { label: "Scopes", value: (session) => session.scopes, ifNarrow: "drop" },
  {
    label: "Datasets",
    value: ({ dataset_ids }) => (dataset_ids?.length === 0 ? "none" : dataset_ids),
    ifNarrow: "drop",
  },
];
const PARENT: Field<Branch> = { label: "Parent", value: (session) => session.parent_id ?? session.key_id };

export function addSessions(program: Command, cli: Cli): void {
  const sessions = define(
    program,
    "sessions",
    "Mint, list and revoke short tokens for end users and sub-agents",
    "sessions create --user-id customer-42 --scopes search:query",
    "sessions list --key KEY_ID",
  );
  addCreate(sessions, cli);

  define(
    sessions,
    "list",
    "List sessions, as a tree on a terminal",
    "sessions list",
    "sessions list --key KEY_ID",
  )
    .option("--key <id>", "whose sessions (default: those under the credential in use)", readId)
    .option("--status <status>", "active (default) or all", oneOf("active", "all"))
    .addOption(limitOption())
    .action(async ({ key, status, limit }: ListFlags & Pick<SessionQuery, "status"> & { key?: string }) => {
      const client = await cli.client();
      const found = await gather((page) => client.sessions.list({ ...page, key_id: key, status }), { limit });
      const ifEmpty = status === "all" ? "No sessions." : "No active sessions.";
      if (cli.output.isForPerson) cli.output.list(asTree(found), COLUMNS, ifEmpty);
      else cli.output.list(found, [...COLUMNS, PARENT], ifEmpty);
    });

  define(
    sessions,
    "revoke",
    "End a session and all under it, for good",
    "sessions revoke SESSION_ID --confirm",
  )
    .argument("<session-id>", "the session's id", readId)
    .addOption(confirmOption())
    .action(async (id: string, flags: ConfirmFlags) => {
      const client = await cli.client();
      await confirm(flags, async () => `Revoke the session ${id}, and all under it, for good?`);
      const session = await client.sessions.revoke(id);
      const shown = session.name === null ? session.id : `"${session.name}" (${session.id})`;
      cli.output.done(`Revoked the session ${shown}, and all under it.`, session);
    });
}
