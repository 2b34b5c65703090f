import type { Command } from "commander";
import type { Scope, Session } from "../../../index.js";
import { type Field, timeField } from "../../../terminal/fields.js";
import { succeed } from "../../../terminal/messages.js";
import { askText } from "../../../terminal/prompts.js";
import type { Cli } from "../../cli.js";
import { readLimit, readTtl } from "../../limit-flags.js";
import { define } from "../define.js";
import { datasetOption, scopesOption } from "../keys/options.js";

interface SessionFlags {
  userId?: string;
  scopes?: Scope[];
  name?: string;
  dataset?: string[];
  ttl?: number;
  credits?: number | "none";
  delegable?: boolean;
}

const DETAILS: Field<Session>[] = [
  { label: "ID", value: (session) => session.id },
  { label: "Scopes", value: (session) => session.scopes },
  timeField("Expires", "expires_at"),
  { label: "Token", value: (session) => session.token },
];

export function addCreate(sessions: Command, cli: Cli): void {
  define(
    sessions,
    "create",
    "Mint a session with the key or delegable session in use",
    "sessions create --user-id customer-42 --scopes search:query",
    "sessions create --user-id customer-42 --name researcher --credits 500 --ttl 10m",
  )
    .option("--user, --user-id <id>", "your own id for the end user; a child keeps its parent's")
    .addOption(scopesOption("some of its parent's scopes (default: the read-only ones)"))
    .option("--name <name>", "what the session is for")
    .addOption(datasetOption("some of its parent's datasets (default: all of them)"))
    .option("--ttl <duration>", "how long its token lasts: 10s to 1h (default: 15m)", readTtl)
    .option("--credits <count>", "the most that it and its descendants may spend", readLimit)
    .option("--delegable", "let it mint sessions itself")
    .action(async ({ userId, dataset, ttl, scopes, name, credits, delegable }: SessionFlags) => {
      const client = await cli.client();
      const isChild = async () => (await client.auth.me()).kind === "session";
      const user_id =
        userId ??
        ((await isChild()) ? undefined : await askText("Your own id for the end user", "Pass --user-id."));
      const cap = credits === "none" ? undefined : credits;
      const limits = { scopes, dataset_ids: dataset, ttl_seconds: ttl, credits: cap, delegable };
      const session = await client.sessions.create({ user_id, name, ...limits });
      succeed(user_id === undefined ? "Created a child session." : `Created a session for "${user_id}".`);
      cli.output.secret(session, DETAILS);
    });
}
