import type { Client as ApiClient } from "openapi-fetch";
import { withEnvironment } from "./config/environment.js";
import type { ClientOptions, Credentials } from "./config/options.js";
import { readSettings, type Settings } from "./config/settings.js";
import type { Credential } from "./credentials/credential.js";
import { givenCredential } from "./credentials/given.js";
import { misconfigured } from "./errors/errors.js";
import { createHostApi } from "./host/api.js";
import { type FetchOptions, fetchHost } from "./host/fetch.js";
import { createFetcher, type FetcherOptions } from "./host/fetcher.js";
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
import { createApi } from "./transport/api.js";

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
  fetch(input: string | URL | Request, init?: FetchOptions): Promise<Response>;
  /**
   * A standard `fetch` to hand to another SDK. It puts this client's credential, as Bearer, in place of any
   * `Authorization` or `X-API-Key`, and renews it after a 401. Retries and timeouts are left to that SDK.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const fetch = createClient({ origins: ["https://models.example.com"] }).fetcher();
   * const models = await fetch("https://models.example.com/v1/models");
   * ```
   */
  fetcher(options?: FetcherOptions): (input: string | URL | Request, init?: RequestInit) => Promise<Response>;
  /**
   * The current secret, renewed first if that is due. It is for what takes no `fetch`, such as a WebSocket.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const helper = await createClient().sessions.delegate({ user_id: "helper" });
   * const headers = { authorization: `Bearer ${await helper.getToken()}` };
   * ```
   */
  getToken(): Promise<string>;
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
  const api = createApi(link);
  const context = { ...link, api, withCredential: (other: Credential) => assemble(settings, other) };
  const members = createMembers(api);
  return {
    baseUrl: settings.baseUrl,
    auth: createAuth(context),
    keys: createKeys(api),
    sessions: createSessions(context),
    robots: createRobots(api, members),
    members,
    invitations: createInvitations(api),
    datasets: createDatasets(api),
    ...createTenantResources(api),
    as(credentials) {
      const other = givenCredential(settings, Object(credentials));
      // An unset variable or a misspelt name must not pass for "no credential", nor a setting go unheeded.
      const isHeeded = (name: string) => other && (name === "apiKey" || name === "token");
      if (!credentials || !Object.keys(credentials).every(isHeeded))
        misconfigured("as() takes { apiKey }, { token } or {}.");
      return assemble(settings, other);
    },
    fetch: (input, init) => fetchHost(link, input, init),
    fetcher: (options) => createFetcher(link, options),
    getToken: async () =>
      credential?.current(true) ?? misconfigured("This client has no credential. Pass apiKey or token."),
    api: () => createHostApi(link),
  };
}

/** A client from these options alone, whatever the environment says. */
export function clientFrom(options: ClientOptions): Client {
  const settings = readSettings(options);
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
