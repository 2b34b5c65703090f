import type { Command } from "commander";
import { readId } from "../../../terminal/flag-values.js";
import type { Cli } from "../../cli.js";
import { define } from "../define.js";

const CHANGES = [
  { verb: "suspend", description: "Stop a key and its sessions, until it is resumed", done: "Suspended" },
  { verb: "resume", description: "Let a suspended key and its sessions work again", done: "Resumed" },
];

export function addSuspension(keys: Command, cli: Cli): void {
  for (const { verb, description, done } of CHANGES) {
    define(keys, verb, description, `keys ${verb} KEY_ID`)
      .argument("<key-id>", "the key's id", readId)
      .action(async (id: string) => {
        const key = await (await cli.client()).keys.update(id, { suspended: verb === "suspend" });
        cli.output.done(`${done} the key "${key.name}" (${key.api_key_id}).`, key);
      });
  }
}
