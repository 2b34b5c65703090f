import type { CreatedApiKey, RotationInput } from "../../../src/generated/models.js";
import { audit } from "../audit.js";
import type { CallerWrite } from "../context.js";
import { storeSecret } from "../issue.js";
import { refuseInput } from "../refusal.js";
import { newSecret } from "../secrets.js";
import { DAY, SECOND } from "../time.js";
import { keyPrefixOf } from "./create.js";
import { findCoveredKey, mustBeActive } from "./find.js";
import { showKey } from "./view.js";

export async function rotateKey(
  write: CallerWrite,
  id: string,
  { grace_seconds = DAY / SECOND }: RotationInput,
): Promise<CreatedApiKey> {
  const { core, db, now, caller } = write;
  if (grace_seconds === 0 && caller.principal.credential_id === id) {
    refuseInput(
      "grace_seconds",
      "must be above 0 when a key rotates itself, or a lost answer would lock it out",
    );
  }
  const key = await findCoveredKey(write, id);
  mustBeActive(key, now);

  const secret = newSecret(core, key.kind);
  const changes = {
    key_prefix: keyPrefixOf(core, key.kind, secret),
    generation: key.generation + 1,
    rotated_at: now,
    grace_ends_at: now + grace_seconds * SECOND,
  };
  const rotated = { ...key, ...changes };
  await db.update("keys", key.id, changes);
  await storeSecret(write, secret, "key", rotated);
  await audit(write, "key.rotated", key, { grace_seconds: String(grace_seconds) });
  return { ...(await showKey(write, rotated)), secret };
}
