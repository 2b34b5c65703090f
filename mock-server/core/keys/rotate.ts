import type { CreatedApiKey, RotationInput } from "../../../src/generated/models.js";
import type { KeyRow } from "../../store/rows.js";
import { audit } from "../audit.js";
import type { CallerWrite, Write } from "../context.js";
import { refuseInput } from "../refusal.js";
import { storeSecret } from "../secret-rows.js";
import { newSecret } from "../secrets.js";
import { DAY, SECOND } from "../time.js";
import { keyPrefixOf } from "./create.js";
import { findKeyToChange, mustNotHaveEnded } from "./find.js";
import { showKey } from "./view.js";

export async function rotateKey(
  write: CallerWrite,
  id: string,
  { grace_seconds = DAY / SECOND }: RotationInput,
): Promise<CreatedApiKey> {
  const { now, caller } = write;
  if (grace_seconds === 0 && caller.principal.credential_id === id) {
    refuseInput(
      "grace_seconds",
      "must be above 0 when a key rotates itself, or a lost answer would lock it out",
    );
  }
  const key = await findKeyToChange(write, id);
  mustNotHaveEnded(key, now);
  const rotated = await replaceSecret(write, key, grace_seconds);
  return { ...(await showKey(write, rotated.key)), secret: rotated.secret };
}

export async function replaceSecret(
  write: Write,
  key: KeyRow,
  graceSeconds: number,
): Promise<{ key: KeyRow; secret: string }> {
  const { core, db, now } = write;
  const secret = newSecret(core, key.kind);
  const changes = {
    key_prefix: keyPrefixOf(core, key.kind, secret),
    generation: key.generation + 1,
    rotated_at: now,
    grace_ends_at: now + graceSeconds * SECOND,
  };
  const rotated = { ...key, ...changes };
  await db.update("keys", key.id, changes);
  await storeSecret(write, secret, "key", rotated);
  await audit(write, "key.rotated", key, { grace_seconds: String(graceSeconds) });
  return { key: rotated, secret };
}
