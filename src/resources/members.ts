import type { RequestOptions } from "../config/options.js";
import type {
  CreatedInvitation,
  Invitation,
  InvitationInput,
  Member,
  MemberUpdate,
} from "../generated/models.js";
import type { List } from "../transport/list.js";
import type { Wire } from "../transport/wire.js";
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

export function createMembers(wire: Wire): Members {
  const member = "/v1/memberships/{membershipId}";
  return {
    list: (query, options) => wire.list("/v1/memberships", { query }, options),
    update: (membershipId, body, options) =>
      wire.data("patch", member, { path: { membershipId }, body }, options),
    remove: (membershipId, options) =>
      wire.done("delete", member, { path: { membershipId }, doneIf: "not_found" }, options),
  };
}

export function createInvitations(wire: Wire): Invitations {
  return {
    create: (body, options) => wire.data("post", "/v1/invitations", { body, secret: "token" }, options),
    list: (query, options) => wire.list("/v1/invitations", { query }, options),
    revoke: (id, options) => wire.data("delete", "/v1/invitations/{id}", { path: { id } }, options),
  };
}
