import type { Command } from "commander";
import type { CreatedApiKey } from "../../../index.js";
import { readGrace, readId } from "../../../terminal/flag-values.js";
import { inform, succeed } from "../../../terminal/messages.js";
import type { Cli } from "../../cli.js";
import { changeProfiles, type Profiles, readProfiles } from "../../settings/credentials-file.js";
import type { Target } from "../../settings/target.js";
import { define } from "../define.js";
import { NEW_KEY_DETAILS } from "./fields.js";

export function addRotate(keys: Command, cli: Cli): void {
  define(keys, "rotate", "Give a key a new secret under the same id", "keys rotate KEY_ID --grace 1h")
    .argument("<key-id>", "the key's id", readId)
    .option("--grace <duration>", "how long the old secret works: 0 to 30d (default: 1d)", readGrace)
    .action(async (id: string, { grace }: { grace?: number }) => {
      const key = await (await cli.client()).keys.rotate(id, { grace_seconds: grace });
      succeed(`Rotated the key "${key.name}".`);
      cli.output.secret(key, NEW_KEY_DETAILS);
      await updateStoredSecret(await cli.findTarget(), key);
    });
}

/** If the profile holds the key that was rotated, stores the new secret there, since the old one will expire. */
async function updateStoredSecret(
  { path, profile, url, credential }: Target,
  key: CreatedApiKey,
): Promise<void> {
  const storedIn = (profiles: Profiles) => {
    const stored = profiles.get(profile)?.credentials[url];
    return stored?.kind === "api_key" && stored.identity === key.api_key_id ? stored : undefined;
  };
  if (credential?.variable || !storedIn(readProfiles(path))) return;
  await changeProfiles(path, (profiles) => Object.assign(storedIn(profiles) ?? {}, { secret: key.secret }));
  inform(`Profile "${profile}" now holds the new secret.`);
}
