import type { Command } from "commander";
import type { ApiKey } from "../../../index.js";
import { succeed } from "../../../terminal/messages.js";
import type { Cli } from "../../cli.js";
import { define } from "../define.js";
import { KEY_DETAILS } from "./fields.js";
import { addLimitOptions, type LimitFlags, limitsOf } from "./limits.js";
import { addKeyId, addKeyOptions, datasetOption, type KeyFlags, keyFieldsOf, keyIdOf } from "./options.js";

const GRANTS = [
  { verb: "grant", description: "Add datasets to a key's allow-list", outcome: "now reaches" },
  { verb: "ungrant", description: "Take datasets off a key's allow-list", outcome: "no longer reaches" },
] as const;

export function addChanges(keys: Command, cli: Cli): void {
  const update = define(
    keys,
    "update",
    "Change a key; --scopes, --dataset and --metadata replace what it had",
    "keys update KEY_ID --scopes search:query --expires 30d",
    "keys update KEY_ID --expires never",
    "keys update KEY_ID --credits 20,000",
  );
  addLimitOptions(addKeyOptions(addKeyId(update))).action(async (_, flags: KeyFlags & LimitFlags) => {
    const id = keyIdOf(update);
    const current = async () => (await (await cli.client()).keys.get(id)).credits;
    const changes = { ...keyFieldsOf(flags), ...(await limitsOf(flags, current)) };
    if (Object.values(changes).every((value) => value === undefined))
      update.error("nothing to change: pass a flag such as --name, --scopes, --expires or --credits");
    const key = await (await cli.client()).keys.update(id, changes);
    succeed(`Updated the key "${key.name}".`);
    cli.output.details(key, KEY_DETAILS);
  });

  for (const { verb, description, outcome } of GRANTS) {
    const command = define(keys, verb, description, `keys ${verb} KEY_ID --dataset dset_legal_003`);
    addKeyId(command)
      .addOption(datasetOption("the datasets' ids"))
      .action(async (_, { dataset = [] }: KeyFlags) => {
        const id = keyIdOf(command);
        if (dataset.length === 0) command.error("pass --dataset");
        const client = await cli.client();
        let key: ApiKey | undefined;
        // Each is reported as it lands, so that a failure part-way leaves no doubt.
        for (const datasetId of dataset) {
          key = await client.keys[verb](id, datasetId);
          succeed(`The key "${key.name}" ${outcome} ${datasetId}.`);
        }
        if (key) cli.output.details(key, KEY_DETAILS);
      });
  }
}
