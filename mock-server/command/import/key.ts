import { DATASET_ACCESS_MODES } from "../../../src/generated/enums.js";
import type { ApiKeyInput } from "../../../src/generated/models.js";
import { hasBracedPlaceholder, isPlaceholder, UNFILLED } from "../../../src/parse/placeholder.js";
import { parseRefill, parseYesNo } from "../../../src/parse/words.js";
import type { Scope } from "../../../src/scopes.js";
import type { ImportedKey } from "../../core/operator/imported-key.js";
import { hashSecret } from "../../core/secrets.js";
import { validators } from "../../http/generated/validators.js";
import { validate } from "../../http/input/validate.js";
import type { Validator } from "../../http/operation-spec.js";
import { oneOf } from "../../input/lenient.js";
import { InvalidValueError } from "../../input/shape.js";
import * as cells from "./cells.js";
import type { FieldName } from "./columns.js";
import { cellValue, isNullLike } from "./missing.js";
import type { Cell } from "./sink.js";
import { expiryCell, revocationCell, type TimeOptions } from "./time-cell.js";

/** One row's cells, by the field that each gives. */
export type Fields = Partial<Record<FieldName, Cell>>;

/** The flags that apply to every row. */
export interface RowOptions extends TimeOptions {
  tenant?: string;
  scopes?: string[];
}

const PREFIX = /^[!-~]{1,32}$/;
/** A hash that starts with this many characters of its own key does not do so by chance. */
const CONCLUSIVE_PREFIX_LENGTH = 6;

const optionalText = cells.optional(cells.text);
const tenantId = cells.refuseNullLike(
  cells.text,
  "write a tenant's id, or leave the cell empty to use --tenant",
);
const enabled = cells.refuseNullLike(cells.parsedBy(parseYesNo), "write true or false");
const accessMode = oneOf(DATASET_ACCESS_MODES);
const refillPeriod = cells.optional(cells.parsedBy(parseRefill));
const creditLimit = cells.limit(0, "leave the cell empty for no limit, or write 0 for no credits");
const rateLimit = cells.limit(1, "leave the cell empty for the tier's limit");

/** `<internal>` and `$BTC` could be real labels, so in those two fields only a placeholder with braces counts. */
function isUnfilled(name: FieldName, text: string): boolean {
  const isLabel = name === "name" || name === "key_prefix";
  return isPlaceholder(text) && !isNullLike(text) && (!isLabel || hasBracedPlaceholder(text));
}

/** Undefined if the field is left out. */
function read<Result>(fields: Fields, name: FieldName, reader: cells.CellReader<Result>): Result | undefined {
  const value = cellValue(fields[name]);
  if (value === undefined) return undefined;
  if (typeof value === "string" && isUnfilled(name, value)) refuse(name, UNFILLED);
  return reader(value, [name]);
}

/** The same, except that an empty string is an empty list, since that is what joining one gives. */
function readList(fields: Fields, name: FieldName, reader: cells.CellReader<string[]>): string[] | undefined {
  const cell = fields[name];
  return typeof cell === "string" && !cell.trim() ? [] : read(fields, name, reader);
}

function refuse(name: FieldName, problem: string): never {
  throw new InvalidValueError([name], problem);
}

/** Refuses a row that has the secret itself in either column, since both are stored in the clear. */
function readHashAndPrefix(fields: Fields): Pick<ImportedKey, "hash" | "prefix"> {
  const hash = read(fields, "hash", cells.sha256) ?? refuse("hash", "is missing");
  const prefix = read(fields, "key_prefix", optionalText) ?? "";
  if (prefix && (!PREFIX.test(prefix) || hashSecret(prefix) === hash))
    refuse("key_prefix", "must be just the start of the key, in 32 characters at most");
  if (prefix.length >= CONCLUSIVE_PREFIX_LENGTH && read(fields, "hash", cells.text)?.startsWith(prefix))
    refuse("hash", "starts as the key does, so it is the key itself; hash it first");
  return { hash, prefix };
}

function readScopes(fields: Fields, fallback: string[] | undefined): Scope[] {
  const listed = readList(fields, "scopes", cells.scopes);
  if (listed?.length === 0)
    refuse(
      "scopes",
      "says that the key has none, and a key needs one; list its scopes, remove the row, or write NULL to use --scopes",
    );
  return (listed ?? fallback ?? refuse("scopes", "is missing; fill it in, or pass --scopes")) as Scope[];
}

function readDatasets(fields: Fields): Pick<ApiKeyInput, "dataset_access_mode" | "dataset_ids"> {
  const ids = readList(fields, "dataset_ids", cells.list);
  const mode = read(fields, "dataset_access_mode", accessMode);
  // To some systems an empty list means no datasets, and to others no restriction.
  if (ids?.length === 0 && !mode)
    refuse(
      "dataset_ids",
      "lists nothing, which may mean no dataset or every one; set dataset_access_mode to allow_list for none, or to all_available",
    );
  return { dataset_access_mode: mode ?? (ids && "allow_list"), dataset_ids: ids };
}

function readCredits(fields: Fields): ApiKeyInput["credits"] {
  const limit = read(fields, "credits", creditLimit) ?? undefined;
  const refill = read(fields, "credits_refill", refillPeriod) ?? undefined;
  if (refill && limit === undefined) refuse("credits", "is missing, and credits_refill needs it");
  return limit === undefined ? undefined : { limit, refill };
}

/** @throws `InvalidValueError` or `Refused`, for the first field that is wrong. */
export function readKey(fields: Fields, options: RowOptions): ImportedKey {
  const { hash, prefix } = readHashAndPrefix(fields);
  const scopes = readScopes(fields, options.scopes);
  const { dataset_access_mode, dataset_ids } = readDatasets(fields);
  const input: ApiKeyInput = {
    name: read(fields, "name", optionalText) ?? "Imported key",
    scopes,
    dataset_access_mode,
    dataset_ids,
    credits: readCredits(fields),
    requests_per_minute: read(fields, "requests_per_minute", rateLimit) ?? undefined,
    metadata: read(fields, "metadata", cells.metadata),
  };
  validate(validators.body.createApiKey as Validator, input);
  return {
    hash,
    prefix,
    input,
    tenantId:
      read(fields, "tenant_id", tenantId) ??
      options.tenant ??
      refuse("tenant_id", "is missing; fill it in, or pass --tenant"),
    expiresAt: read(fields, "expires_at", expiryCell(options)) ?? null,
    revokedAt: read(fields, "revoked_at", revocationCell(options)) ?? null,
    suspended: read(fields, "enabled", enabled) === false,
  };
}
