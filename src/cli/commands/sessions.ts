import type { Command } from "commander";
import type { Scope, Session } from "../../index.js";
import type { Cli } from "../cli.js";
import { askText } from "../input/prompts.js";
import { type Field, timeField } from "../terminal/fields.js";
import { succeed } from "../terminal/messages.js";
import { define } from "./define.js";
import { scopesOption } from "./keys/options.js";

const DETAILS: Field<Session>[] = [
  { label: "Scopes", value: (session) => session.scopes },
  timeField("Expires", "expires_at"),
  { label: "Token", value: (session) => session.token },
];

export function addSessions(program: Command, cli: Cli): void {
  const example = "sessions create --user-id customer-42 --scopes search:query";
  const sessions = define(program, "sessions", "Mint 15-minute tokens for end users", example);

  define(sessions, "create", "Mint a session with the API key in use", example)
    .option("--user, --user-id <id>", "your own id for the end user")
    .addOption(scopesOption("some of the key's scopes (default: its read-only ones)"))
    .action(async ({ userId, scopes }: { userId?: string; scopes?: Scope[] }) => {
      const client = await cli.client();
      const user_id = userId ?? (await askText("Your own id for the end user", "Pass --user-id."));
      const session = await client.sessions.create({ user_id, scopes });
      succeed(`Created a session for "${user_id}".`);
      cli.output.secret(session, DETAILS);
    });
}
