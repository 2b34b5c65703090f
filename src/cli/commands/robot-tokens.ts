import type { Command } from "commander";
import type { CreatedRobotToken, RobotToken } from "../../index.js";
import { type Field, timeField } from "../../terminal/fields.js";
import { expiresAt, readId } from "../../terminal/flag-values.js";
import { succeed } from "../../terminal/messages.js";
import { confirm } from "../../terminal/prompts.js";
import type { Cli } from "../cli.js";
import {
  type ConfirmFlags,
  confirmOption,
  define,
  expiresOption,
  findById,
  gather,
  type ListFlags,
  limitOption,
} from "./define.js";

const id: Field<RobotToken> = { label: "ID", value: (token) => token.token_id };
const name: Field<RobotToken> = { label: "Name", value: (token) => token.name, ifNarrow: "shorten" };
const expires = timeField("Expires", "expires_at", "drop");

const COLUMNS: Field<RobotToken>[] = [
  id,
  name,
  { label: "Status", value: (token) => token.status },
  { label: "Suffix", value: (token) => token.token_suffix },
  timeField("Last used", "last_used_at"),
  expires,
];

const DETAILS: Field<CreatedRobotToken>[] = [
  id,
  name,
  expires,
  { label: "Token", value: ({ token }) => token },
];

export function addRobotTokens(robots: Command, cli: Cli): void {
  const example = "robots tokens create ROBOT_ID --name ci --expires 90d";
  const tokens = define(robots, "tokens", "Create, list and revoke a robot's tokens", example);
  const defineForRobot = (verb: string, description: string, usage: string) =>
    define(tokens, verb, description, usage).argument("<robot-id>", "the robot's id (usr_…)", readId);

  defineForRobot("create", "Make a token, and show it once", example)
    .option("--name <name>", "what the token is for")
    .addOption(expiresOption())
    .action(async (robotId: string, flags: { name?: string; expires?: string }) => {
      const input = { name: flags.name, expires_at: expiresAt(flags.expires) };
      const token = await (await cli.client()).robots.tokens.create(robotId, input);
      succeed(`Created a token for ${robotId}.`);
      cli.output.secret(token, DETAILS);
    });

  defineForRobot("list", "List a robot's tokens, in all states", "robots tokens list ROBOT_ID")
    .addOption(limitOption())
    .action(async (robotId: string, flags: ListFlags) => {
      const client = await cli.client();
      const found = await gather((page) => client.robots.tokens.list(robotId, page), flags);
      cli.output.list(found, COLUMNS, "This robot has no tokens.");
    });

  defineForRobot("revoke", "End one token, for good", "robots tokens revoke ROBOT_ID TOKEN_ID --confirm")
    .argument("<token-id>", "the token's id", readId)
    .addOption(confirmOption())
    .action(async (robotId: string, tokenId: string, flags: ConfirmFlags) => {
      const api = (await cli.client()).robots.tokens;
      await confirm(flags, async () => {
        const token = await findById((page) => api.list(robotId, page), "token_id", tokenId, "token");
        return `Revoke the token ${token.name ? `"${token.name}" ` : ""}that ends in ${token.token_suffix} for good?`;
      });
      cli.output.done(`Revoked the token ${tokenId}.`, await api.revoke(robotId, tokenId));
    });
}
