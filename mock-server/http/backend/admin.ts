import { apiError } from "../../../src/errors/api-errors.js";
import type { ApiKey, ApiKeyInput, CreatedApiKey, Tenant } from "../../../src/generated/models.js";
import type { Scope } from "../../../src/scopes.js";
import { toWire } from "../../../src/transport/arguments.js";
import { conceal } from "../../../src/transport/conceal.js";
import type { Core } from "../../core/context.js";
import * as operator from "../../core/operator.js";
import { Refused, refuseInput } from "../../core/refusal.js";
import { validators } from "../../generated/validators.js";
import { validate } from "../input/validate.js";
import type { Validator } from "../operation-spec.js";

const PERSONAL_KEY_FIELDS = ["name", "scopes", "expires_at"];

/** What the operator may do without a credential. A refusal is thrown as the SDK's `ApiError`. */
export interface Admin {
  /**
   * Moves a tenant to another rate limit tier, from its next request on.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const { admin, fixtures } = await createMock();
   * console.log((await admin.setTier(fixtures.globex.tenant_id, "pro")).requests_per_minute);
   * ```
   */
  setTier(tenantId: string, tier: string): Promise<Tenant>;
  /**
   * Makes a personal key for a human, under the tenant's key policy. The secret is shown once.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const { admin, fixtures } = await createMock();
   * const key = await admin.createPersonalKey(fixtures.acme.users.alice.user_id, { name: "laptop" });
   * console.log(key.scopes);
   * ```
   */
  createPersonalKey(
    userId: string,
    input: {
      /** What it is for. */
      name: string;
      /** Default: those of the user's role that a session may hold. */
      scopes?: readonly Scope[];
      /** Default: never. */
      expires_at?: Date | string | null;
    },
  ): Promise<CreatedApiKey>;
  /** A user's personal keys, in all states. */
  listUserKeys(userId: string): Promise<ApiKey[]>;
  /**
   * Revokes the key, token, login or invitation of a leaked secret. Resolves to its id, or null if there is none.
   *
   * @example
   * ```ts
   * import { createMock } from "keyward/mock";
   *
   * const { admin, fixtures } = await createMock();
   * console.log(await admin.revokeBySecret(fixtures.acme.keys.search.secret));
   * ```
   */
  revokeBySecret(secret: string): Promise<string | null>;
  /** Sets a user's password and ends all their logins. */
  setPassword(email: string, password: string): Promise<void>;
}

/** The operator's input is held to the same schemas as a caller's. */
function checked<Input>(operationId: string, input: Input): Input {
  validate(validators.body[operationId] as Validator, input);
  return input;
}

function readPersonalKey(input: unknown): ApiKeyInput {
  const fields = checked<ApiKeyInput>("createApiKey", JSON.parse(toWire(input ?? {})));
  const extra = Object.keys(fields).find((name) => !PERSONAL_KEY_FIELDS.includes(name));
  return extra ? refuseInput(extra, `is not one of ${PERSONAL_KEY_FIELDS.join(", ")}`) : fields;
}

async function typed<Result>(act: () => Promise<Result>): Promise<Result> {
  try {
    return await act();
  } catch (error) {
    throw error instanceof Refused ? apiError(error.refusal) : error;
  }
}

export function createAdmin(core: Core): Admin {
  return {
    setTier: (tenantId, tier) => typed(() => operator.setTier(core, tenantId, tier)),
    createPersonalKey: (userId, input) =>
      typed(async () =>
        conceal(await operator.createPersonalKey(core, userId, readPersonalKey(input)), "secret"),
      ),
    listUserKeys: (userId) => typed(() => operator.listUserKeys(core, userId)),
    revokeBySecret: (secret) =>
      typed(() =>
        operator.revokeBySecret(core, checked("verifyCredential", { credential: secret }).credential),
      ),
    setPassword: (email, password) =>
      typed(() => operator.setPassword(core, email, checked("signup", { email, password }).password)),
  };
}
