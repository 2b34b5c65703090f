import type { Client as ApiClient } from "openapi-fetch";
import { withEnvironment } from "./config/environment.js";
import type { ClientOptions, Credentials } from "./config/options.js";
import { type OwnFetch, readSettings, type Settings } from "./config/settings.js";
import type { Credential } from "./credentials/credential.js";
import { givenCredential } from "./credentials/given.js";
import { misconfigured } from "./errors/errors.js";
import { type Auth, createAuth } from "./resources/auth.js";
import { createDatasets, type Datasets } from "./resources/datasets.js";
import { createKeys, type Keys } from "./resources/keys.js";
import { createInvitations, createMembers, type Invitations, type Members } from "./resources/members.js";
import { createRobots, type Robots } from "./resources/robots.js";
import { createSessions, type Sessions } from "./resources/sessions.js";
import {
  type AuditLog,
  createTenantResources,
  type TenantSettings,
  type UsageReport,
} from "./resources/tenant.js";
import { createHostApi } from "./transport/host-api.js";
import { type FetchOptions, fetchHost } from "./transport/host-fetch.js";
import { createWire } from "./transport/wire.js";

/** One identity's view of a server. It never changes identity: `as` makes another client. */
export interface Client {
  /** The server, with no `/v1` or `/` at the end. */
  readonly baseUrl: string;
  /** Logins, and who this client is. */
  readonly auth: Auth;
  /** Standard, service and personal keys. */
  readonly keys: Keys;
  /** Short tokens for end users and sub-agents. */
  readonly sessions: Sessions;
  /** Programs that are members, and their tokens. */
  readonly robots: Robots;
  /** Roles and removal. */
  readonly members: Members;
  /** Offers to join. */
  readonly invitations: Invitations;
  /** What a key can be limited to. */
  readonly datasets: Datasets;
  /** The tenant's name and key policy. */
  readonly tenant: TenantSettings;
  /** Requests allowed and refused. */
  readonly usage: UsageReport;
  /** The audit log. */
  readonly audit: AuditLog;
  /**
   * A client with the same settings and another credential, or with `{}` none. It ignores the environment.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const admin = createClient();
   * const key = await admin.keys.create({ name: "agent", scopes: ["datasets:read"] });
   * const agent = admin.as({ apiKey: key.secret });
   * ```
   */
  as(credentials: Credentials): Client;
  /**
   * Calls one of the host's own routes with this client's credential, retries and renewal. Like `fetch`,
   * it resolves for any status. A POST or PATCH that may have run is repeated only with an `idempotencyKey`.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const response = await createClient().fetch("/v1/search?q=lease", { timeout: 5000 });
   * if (response.ok) console.log(await response.json());
   * ```
   */
  fetch(path: string | URL, init?: FetchOptions): Promise<Response>;
  /**
   * An openapi-fetch client over `fetch`, typed from the host's own spec.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * // As openapi-typescript writes it.
   * interface paths {
   *   "/v1/runs": { get: { responses: { 200: { content: { "application/json": { id: string }[] } } } } };
   * }
   * const { data, error } = await createClient().api<paths>().GET("/v1/runs");
   * ```
   */
  api<Paths extends {}>(): ApiClient<Paths>;
}

function assemble(settings: Settings, credential: Credential | undefined): Client {
  const link = { settings, credential };
  const wire = createWire(link);
  const context = { ...link, wire, withCredential: (other: Credential) => assemble(settings, other) };
  const members = createMembers(wire);
  return {
    baseUrl: settings.baseUrl,
    auth: createAuth(context),
    keys: createKeys(wire),
    sessions: createSessions(context),
    robots: createRobots(wire, members),
    members,
    invitations: createInvitations(wire),
    datasets: createDatasets(wire),
    ...createTenantResources(wire),
    as(credentials) {
      const other = givenCredential(settings, Object(credentials));
      // An unset variable or a misspelt name must not pass for "no credential", nor a setting go unheeded.
      const isHeeded = (name: string) => other && (name === "apiKey" || name === "token");
      if (!credentials || !Object.keys(credentials).every(isHeeded))
        misconfigured("as() takes { apiKey }, { token } or {}.");
      return assemble(settings, other);
    },
    fetch: (path, init) => fetchHost(link, path, init),
    api: () => createHostApi(link),
  };
}

/** A client from these options alone, whatever the environment says. */
export function clientFrom(options: ClientOptions, ownFetch?: OwnFetch): Client {
  const settings = { ...readSettings(options), ownFetch };
  return assemble(settings, givenCredential(settings, options));
}

/**
 * Makes a client. `KEYWARD_API_URL`, `KEYWARD_API_KEY` and `KEYWARD_TOKEN` fill what is not passed.
 *
 * @throws {@link ConfigurationError} if an option cannot be used.
 * @example
 * ```ts
 * import { readFile } from "node:fs/promises";
 * import { createClient } from "keyward";
 *
 * // The file is read again after a 401, so a rotated key is picked up.
 * const agent = createClient({ baseUrl: "https://auth.example.com", apiKey: () => readFile("agent.key", "utf8") });
 * console.log((await agent.auth.me()).scopes);
 * ```
 */
export function createClient(options: ClientOptions = {}): Client {
  return clientFrom(withEnvironment(options));
}
