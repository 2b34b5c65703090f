import { type Command, Option } from "commander";
import { DATASET_ACCESS_MODES } from "../../../generated/enums.js";
import type { ApiKeyUpdate, DatasetAccessMode, Scope } from "../../../index.js";
import { addToList, expiresAt, oneOf, readId } from "../../../terminal/flag-values.js";
import { expiresOption } from "../define.js";

export interface KeyFlags {
  name?: string;
  /** Not checked here: only the server knows the host's own scopes. */
  scopes?: Scope[];
  accessMode?: DatasetAccessMode;
  dataset?: string[];
  expires?: string;
}

export function scopesOption(description: string): Option {
  return new Option("--scopes <scopes...>", description).argParser(addToList);
}

export function datasetOption(description: string): Option {
  return new Option("--dataset <ids...>", description).argParser(addToList);
}

export function addKeyOptions(command: Command): Command {
  return command
    .option("--name <name>", "what the key is for")
    .addOption(scopesOption("what it may do; `keyward scopes` lists them"))
    .option("--access-mode <mode>", "all_available or allow_list", oneOf(...DATASET_ACCESS_MODES))
    .addOption(datasetOption("the only datasets it reaches; implies allow_list"))
    .addOption(expiresOption());
}

export function keyFieldsOf({ name, scopes, accessMode, dataset, expires }: KeyFlags): ApiKeyUpdate {
  return {
    name,
    scopes,
    dataset_access_mode: accessMode ?? (dataset && "allow_list"),
    dataset_ids: dataset,
    expires_at: expiresAt(expires),
  };
}

/** Adds the key's id as an optional argument, since a list flag may swallow it. `keyIdOf` then finds it or fails. */
export function addKeyId(command: Command): Command {
  return command.usage("<key-id> [options]").argument("[key-id]", "the key's id", readId);
}

/** A list flag swallows an id that is typed after it, so the id is taken back from there. */
export function keyIdOf(command: Command): string {
  const [given] = command.processedArgs;
  if (given) return given;
  const { scopes, dataset } = command.opts<{ scopes?: string[]; dataset?: string[] }>();
  const list = [scopes, dataset].find(
    (values) => values && values.length > 1 && values.at(-1)?.startsWith("key_"),
  );
  return list?.pop() ?? command.error("missing required argument 'key-id'");
}
