import { misconfigured } from "../../../src/errors/errors.js";
import { scrub } from "../../../src/errors/redact.js";
import { decodeText } from "../../../src/parse/decode-text.js";
import { byName, checkVersion, InvalidValueError, mapping, must, type Shape } from "../../input/shape.js";
import { flag, record, text, whole } from "../../input/strict.js";
import type { SnapshotParts } from "./snapshot.js";
import { tables, time } from "./tables.js";
import { upgradeFrom1 } from "./upgrade.js";

function texts(...names: string[]): Shape {
  return byName(record(Object.fromEntries(names.map((name) => [name, text]))));
}

function readParts(value: unknown): SnapshotParts {
  const snapshot = mapping(value, []);
  if (checkVersion(snapshot.version, 2) === 1) upgradeFrom1(snapshot);
  const storeState = record({ tables: tables(), random_draws: whole });
  const tenant = record({
    tenant_id: text,
    users: texts("user_id", "membership_id", "email", "password", "token", "apiKey"),
    datasets: texts("dataset_id"),
    keys: texts("api_key_id", "secret"),
    robots: texts("user_id", "membership_id", "token_id", "token"),
  });
  return record({
    version: whole,
    signing_key: must(
      (key) => typeof key === "string" && key.length >= 32,
      "must have at least 32 characters",
    ),
    clock: record({ frozen: flag, offset: time }),
    fixtures: byName(tenant),
    seeded: storeState,
    current: storeState,
  })(snapshot, []) as SnapshotParts;
}

/** A checked copy in the present version, which shares nothing with what was given. */
export function readSnapshot(given: unknown): SnapshotParts {
  const isFile = typeof given === "string" || ArrayBuffer.isView(given);
  const content = isFile ? decodeText(given as string | Uint8Array) : undefined;
  if (content?.trim() === "") misconfigured("The snapshot is empty.");
  let value: unknown;
  try {
    value = JSON.parse(isFile ? (content ?? "") : JSON.stringify(given));
  } catch {
    misconfigured("The snapshot is not valid JSON. It may have been cut off or edited.");
  }
  try {
    return readParts(value);
  } catch (error) {
    if (!(error instanceof InvalidValueError)) throw error;
    return misconfigured(`The snapshot cannot be restored: ${scrub(error.message)}`);
  }
}
