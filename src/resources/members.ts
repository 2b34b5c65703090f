import type { RequestOptions } from "../config/options.js";
import type {
  CreatedInvitation,
  Invitation,
  InvitationInput,
  Member,
  MemberUpdate,
} from "../generated/models.js";
import type { Api } from "../transport/api.js";
import type { List } from "../transport/list.js";
import { data, done, pages, withSecret } from "../transport/unwrap.js";
import type { PageQuery } from "./queries.js";

/** The tenant's humans and robots, named by their `membership_id`. Needs an admin. */
export interface Members {
  /** Every member, oldest first. */
  list(query?: PageQuery, options?: RequestOptions): List<Member>;
  /** Changes a role, which the member's credentials follow at once. */
  update(membershipId: string, changes: MemberUpdate, options?: RequestOptions): Promise<Member>;
  /** Removes a member and ends every credential that is theirs. */
  remove(membershipId: string, options?: RequestOptions): Promise<void>;
}

/** Offers to join the tenant. Needs an admin. */
export interface Invitations {
  /**
   * Makes a token for one signup within 7 days. No mail is sent: pass the token on yourself.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const { token } = await createClient().invitations.create({ email: "editor@example.com", role: "editor" });
   * ```
   */
  create(input: InvitationInput, options?: RequestOptions): Promise<CreatedInvitation>;
  /** Those that can still be accepted. */
  list(query?: PageQuery, options?: RequestOptions): List<Invitation>;
  /** Withdraws one. */
  revoke(invitationId: string, options?: RequestOptions): Promise<Invitation>;
}

export function createMembers(api: Api): Members {
  const member = "/v1/memberships/{membershipId}";
  return {
    list: (query, options) =>
      pages(query, (query) => api.GET("/v1/memberships", { params: { query }, options })),
    update: (membershipId, body, options) =>
      data(api.PATCH(member, { params: { path: { membershipId } }, body, options })),
    remove: (membershipId, options) =>
      done(api.DELETE(member, { params: { path: { membershipId } }, options, alreadyDoneCode: "not_found" })),
  };
}

export function createInvitations(api: Api): Invitations {
  return {
    create: (body, options) => withSecret("token", api.POST("/v1/invitations", { body, options })),
    list: (query, options) =>
      pages(query, (query) => api.GET("/v1/invitations", { params: { query }, options })),
    revoke: (id, options) => data(api.DELETE("/v1/invitations/{id}", { params: { path: { id } }, options })),
  };
}
