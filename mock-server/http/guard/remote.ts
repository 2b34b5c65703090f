import { clientFrom } from "../../../src/client.js";
import { withEnvironment } from "../../../src/config/environment.js";
import type { ClientOptions } from "../../../src/config/options.js";
import { misconfigured } from "../../../src/errors/errors.js";
import type { Verdict } from "../../../src/generated/models.js";
import { type Attempt, unknownCredential } from "../../core/access/admit.js";
import { refusal } from "../../core/refusal.js";
import { MAX_SECRET_LENGTH, newRequestId } from "../../core/secrets.js";
import { readReporter } from "../reporter.js";
import { createGuard, type Guarding } from "./guard.js";

/** The options of the client that asks the server, whose credential needs `keys:verify`. */
export type RemoteGuardOptions = ClientOptions & {
  /** Told why a request got 503. Default: `console.error`. */
  onError?(error: unknown): void;
};

/**
 * The same guard as a backend's, for a service that reaches Keyward over HTTP. It admits only the tenant
 * of its own key, caches nothing, and answers 503 whenever it cannot get a verdict.
 * A caller is waiting, so `timeout` defaults to 5,000 ms, `retries` to 1 and `maxRetryWait` to 1,000 ms.
 *
 * @example
 * ```ts
 * import { createRemoteGuard } from "keyward/server";
 *
 * const remote = createRemoteGuard({ baseUrl: "https://auth.example.com", apiKey: process.env.VERIFIER_KEY });
 * export const search = remote.guard({ scopes: ["search:query"] }, () => Response.json({ hits: [] }));
 * ```
 */
export function createRemoteGuard({ onError, ...options }: RemoteGuardOptions = {}): Guarding {
  const report = readReporter(onError);
  const { timeout = 5000, retries = 1, maxRetryWait = 1000 } = options;
  const settings = withEnvironment({ ...options, timeout, retries, maxRetryWait });
  if (settings.apiKey === undefined && settings.token === undefined)
    misconfigured(
      "createRemoteGuard needs a key with the scope keys:verify. Pass apiKey, or set KEYWARD_API_KEY.",
    );
  const client = clientFrom(settings);

  async function verify({ secret, channel, rule, tenant }: Attempt): Promise<Verdict> {
    if (secret.length > MAX_SECRET_LENGTH) return unknownCredential();
    try {
      const verdict = await client.keys.verify({
        credential: secret,
        header: channel === "x-api-key" ? channel : "authorization",
        scopes: rule.scopes,
        role: rule.role,
        accept: rule.accept,
        dataset_id: rule.dataset,
      });
      if (!isVerdict(verdict)) throw new Error("The answer to /v1/credentials/verify is not a verdict.");
      return verdict.valid && tenant !== undefined && verdict.principal.tenant_id !== tenant
        ? unknownCredential()
        : verdict;
    } catch (error) {
      report(error);
      return refusal("unavailable", "Credentials cannot be checked now. Try again shortly.");
    }
  }

  return { guard: createGuard({ verify, newRequestId }) };
}

function isVerdict(verdict: Verdict): boolean {
  if (verdict.valid === true) return typeof verdict.principal?.tenant_id === "string";
  return (
    verdict.valid === false &&
    verdict.status >= 400 &&
    verdict.status < 600 &&
    typeof verdict.message === "string"
  );
}
