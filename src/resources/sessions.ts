import type { Client } from "../client.js";
import type { RequestOptions } from "../config/options.js";
import { delegatedCredential } from "../credentials/delegated.js";
import type { Session, SessionInfo, SessionInput } from "../generated/models.js";
import { type Input, toWire } from "../transport/arguments.js";
import type { List } from "../transport/list.js";
import { data, pages, withSecret } from "../transport/unwrap.js";
import type { Context } from "./context.js";
import type { SessionQuery } from "./queries.js";

/** Short tokens that a key, or a delegable session, mints for an end user or a sub-agent. */
export interface Sessions {
  /**
   * Mints a session. Without `scopes` it gets its parent's read-only ones.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const { token, expires_at } = await createClient().sessions.create({ user_id: "customer-42" });
   * ```
   */
  create(input: Input<SessionInput>, options?: RequestOptions): Promise<Session>;
  /**
   * Gives a narrower client that renews its session as each token runs out, so a cap on `credits` holds for its
   * whole life. It stops for good once the session is revoked, and it cannot reveal the key.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const subAgent = await createClient().sessions.delegate({ user_id: "researcher", scopes: ["datasets:read"] });
   * const datasets = await subAgent.datasets.list().all();
   * ```
   */
  delegate(input: Input<SessionInput>, options?: RequestOptions): Promise<Client>;
  /**
   * The caller's descendants or, with `keys:write`, those of `key_id`. A parent comes before its children.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * for await (const { name, spent } of createClient().sessions.list()) console.log(name, spent);
   * ```
   */
  list(query?: SessionQuery, options?: RequestOptions): List<SessionInfo>;
  /** Gives a child of the caller a new token under the same id, with its children and what it has spent. */
  renew(sessionId: string, options?: RequestOptions): Promise<Session>;
  /**
   * Ends a session and all its descendants, at once and for good. It is for itself, an ancestor or `keys:write`.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const { spent } = await createClient().sessions.revoke("ses_0123456789abcdef0123");
   * ```
   */
  revoke(sessionId: string, options?: RequestOptions): Promise<SessionInfo>;
}

export function createSessions({ api, settings, withCredential }: Context): Sessions {
  const create: Sessions["create"] = (body, options) =>
    withSecret("token", api.POST("/v1/sessions", { body, options, harmless: true }));
  const renew: Sessions["renew"] = (id, options) =>
    withSecret(
      "token",
      api.POST("/v1/sessions/{id}/renew", { params: { path: { id } }, options, harmless: true }),
    );
  return {
    create,
    async delegate(input, options) {
      // Copied, so that changing the caller's object cannot widen a later session.
      const body: SessionInput = JSON.parse(toWire({ ...input }));
      const mint = (given?: RequestOptions) => create(body, given);
      const isCapped = body.credits !== undefined;
      return withCredential(delegatedCredential(settings, { mint, renew }, await mint(options), isCapped));
    },
    list: (query, options) =>
      pages(query, (query) => api.GET("/v1/sessions", { params: { query }, options })),
    renew,
    revoke: (id, options) => data(api.DELETE("/v1/sessions/{id}", { params: { path: { id } }, options })),
  };
}
