import type { Command } from "commander";
import { KEY_KINDS } from "../../../generated/enums.js";
import type { Client, KeyKind, NewKey, Scope } from "../../../index.js";
import { oneOf } from "../../../terminal/flag-values.js";
import { inform, succeed } from "../../../terminal/messages.js";
import { askSeveral, askText } from "../../../terminal/prompts.js";
import type { Cli } from "../../cli.js";
import { define, gather } from "../define.js";
import { datasetsOf, NEW_KEY_DETAILS } from "./fields.js";
import { addLimitOptions, type LimitFlags, limitsOf } from "./limits.js";
import { addKeyOptions, type KeyFlags, keyFieldsOf } from "./options.js";

async function askScopes({ tenant }: Client): Promise<Scope[]> {
  const choices = async () => (await gather(tenant.scopes)).map(({ scope }) => scope);
  return (await askSeveral("Scopes", choices, "Pass --scopes. `keyward scopes` lists them.")) as Scope[];
}

export function addCreate(keys: Command, cli: Cli): void {
  const create = define(
    keys,
    "create",
    "Make a key, and show its secret once",
    'keys create --name "Search Bot" --scopes datasets:read,search:query',
    "keys create --name ci --scopes runs:read --dataset dset_legal_001 --expires 90d",
    "keys create --name agent --scopes search:query --credits 10,000 --refill month",
    "keys create --name laptop --kind personal",
  );
  addLimitOptions(addKeyOptions(create))
    .option("--kind <kind>", "standard (default), service or personal", oneOf(...KEY_KINDS))
    .action(async (flags: KeyFlags & LimitFlags & { kind?: KeyKind }) => {
      const limits = await limitsOf(flags);
      const client = await cli.client();
      const { kind } = flags;
      const name = flags.name ?? (await askText("Name of the key", "Pass --name."));
      const scopes = flags.scopes ?? (kind === "personal" ? undefined : await askScopes(client));
      const key = await client.keys.create({
        ...keyFieldsOf(flags),
        ...limits,
        name,
        scopes,
        kind,
      } as NewKey);
      succeed(`Created the key "${key.name}".`);
      cli.output.secret(key, NEW_KEY_DETAILS);
      if (datasetsOf(key) === "none")
        inform(`It reaches no dataset until you run \`keyward keys grant ${key.api_key_id} --dataset ID\`.`);
    });
}
