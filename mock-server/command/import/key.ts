import type { ApiKeyInput } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import type { ImportedKey } from "../../core/operator/imported-key.js";
import { hashSecret } from "../../core/secrets.js";
import { validators } from "../../http/generated/validators.js";
import { validate } from "../../http/input/validate.js";
import type { Validator } from "../../http/operation-spec.js";
import { oneOf, wholeNumber } from "../../input/lenient.js";
import { InvalidValueError, type Shape } from "../../input/shape.js";
import * as cells from "./cells.js";
import type { FieldName, Fields } from "./columns.js";
import { type TimeOptions, timeCell } from "./time-cell.js";

/** What the flags say of every row. */
export interface RowOptions extends TimeOptions {
  tenant?: string;
  scopes?: string[];
}

const PREFIX = /^[!-~]{1,32}$/;
/** No hash starts with this much of its own key by chance. */
const TELLING_PREFIX = 6;

/** @throws `InvalidValueError` or `Refused`, for the first field at fault. */
export function readKey(fields: Fields, options: RowOptions): ImportedKey {
  function read<Value>(name: FieldName, shape: Shape<Value>): Value | undefined {
    return fields[name] === undefined ? undefined : shape(fields[name], [name]);
  }
  function missing(name: FieldName, advice = ""): never {
    throw new InvalidValueError([name], `is missing${advice}`);
  }

  const hash = read("hash", cells.sha256) ?? missing("hash");
  const prefix = read("key_prefix", cells.words) ?? "";
  if (prefix && (!PREFIX.test(prefix) || hashSecret(prefix) === hash))
    throw new InvalidValueError(
      ["key_prefix"],
      "must be just the start of the key, in 32 characters at most",
    );
  if (prefix.length >= TELLING_PREFIX && String(fields.hash).startsWith(prefix))
    throw new InvalidValueError(["hash"], "starts as the key does, so it is the key itself; hash it first");
  const listed = read("scopes", cells.scopes);
  const datasets = read("dataset_ids", cells.list);
  const limit = read("credits", wholeNumber(0));
  const refill = read("credits_refill", oneOf(["day", "month"] as const));
  if (refill && limit === undefined) missing("credits", ", and credits_refill needs it");

  const input: ApiKeyInput = {
    name: read("name", cells.words) ?? "Imported key",
    scopes: ((listed?.length ? listed : options.scopes) ??
      missing("scopes", "; fill it in, or pass --scopes")) as Scope[],
    dataset_access_mode: datasets?.length ? "allow_list" : undefined,
    dataset_ids: datasets,
    credits: limit === undefined ? undefined : { limit, refill },
    requests_per_minute: read("requests_per_minute", wholeNumber(1)),
    metadata: read("metadata", cells.metadata),
  };
  validate(validators.body.createApiKey as Validator, input);
  return {
    hash,
    prefix,
    input,
    tenantId:
      read("tenant_id", cells.words) ??
      options.tenant ??
      missing("tenant_id", "; fill it in, or pass --tenant"),
    expiresAt: read("expires_at", timeCell(options)) ?? null,
    revokedAt: read("revoked_at", timeCell(options)) ?? null,
    suspended: read("enabled", cells.yesOrNo) === false,
  };
}
