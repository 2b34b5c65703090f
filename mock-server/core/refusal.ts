import type { ErrorCode, ErrorDetail, InvalidVerdict } from "../../src/generated/models.js";

export const STATUS_OF: Record<ErrorCode, number> = {
  multiple_credentials: 400,
  invalid_request: 400,
  missing_credential: 401,
  invalid_credential: 401,
  credential_expired: 401,
  credential_revoked: 401,
  credential_suspended: 401,
  invalid_login: 401,
  credits_exhausted: 402,
  insufficient_scope: 403,
  insufficient_role: 403,
  dataset_denied: 403,
  escalation_denied: 403,
  wrong_credential_kind: 403,
  not_found: 404,
  method_not_allowed: 405,
  conflict: 409,
  quota_exceeded: 409,
  idempotency_mismatch: 409,
  idempotency_in_progress: 409,
  payload_too_large: 413,
  unsupported_media_type: 415,
  rate_limited: 429,
  internal: 500,
  unavailable: 503,
};

/** Why a request goes no further. Only the HTTP edge turns it into an error body. */
export interface Refusal extends InvalidVerdict {
  details?: ErrorDetail[];
}

export function refusal(code: ErrorCode, message: string): Refusal {
  return { valid: false, status: STATUS_OF[code], code, message };
}

/** A refusal as an exception. Throwing it rolls back the transaction. */
export class Refused extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.message);
  }
}

export function refuse(code: ErrorCode, message: string): never {
  throw new Refused(refusal(code, message));
}

export function inputRefusal(details: ErrorDetail[], code: ErrorCode = "invalid_request"): Refusal {
  const sentences = details.map(
    ({ field, message }) => `${field} ${message}${message.endsWith("?") ? "" : "."}`,
  );
  return { ...refusal(code, sentences.join(" ")), details };
}

/** `message` continues a sentence that starts with the field's name. */
export function refuseInput(field: string, message: string, code?: ErrorCode): never {
  throw new Refused(inputRefusal([{ field, message }], code));
}

/** The id is left out, because it may be a secret pasted in the wrong place. */
export function noSuch(noun: string): Refusal {
  return refusal("not_found", `There is no such ${noun}. Check the id.`);
}

/** Another tenant's row is treated exactly as one that does not exist. */
export function mustExist<Row extends { tenant_id: string }>(
  row: Row | undefined,
  tenantId: string,
  noun: string,
): Row {
  if (row?.tenant_id !== tenantId) throw new Refused(noSuch(noun));
  return row;
}
