import type { RequestOptions } from "../config/options.js";
import type {
  CreatedRobotToken,
  Robot,
  RobotInput,
  RobotToken,
  RobotTokenInput,
} from "../generated/models.js";
import type { Api } from "../transport/api.js";
import type { Input } from "../transport/arguments.js";
import type { List } from "../transport/list.js";
import { data, pages, withSecret } from "../transport/unwrap.js";
import type { Members } from "./members.js";
import type { PageQuery } from "./queries.js";

/** A robot's tokens. Many may be live, so one can be changed without a failed call. */
export interface RobotTokens {
  /**
   * Makes a token. Its `token` is shown this once.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const { token } = await createClient().robots.tokens.create("usr_0123456789abcdef0123", { name: "ci" });
   * ```
   */
  create(
    userId: string,
    input?: Input<RobotTokenInput>,
    options?: RequestOptions,
  ): Promise<CreatedRobotToken>;
  /** The robot's tokens, in all states. */
  list(userId: string, query?: PageQuery, options?: RequestOptions): List<RobotToken>;
  /** Ends one token, at once and for good. */
  revoke(userId: string, tokenId: string, options?: RequestOptions): Promise<RobotToken>;
}

/** Programs that are members of the tenant, named by their `user_id`. Needs an admin. */
export interface Robots {
  /**
   * Makes a robot, with no token yet.
   *
   * @example
   * ```ts
   * import { createClient } from "keyward";
   *
   * const robot = await createClient().robots.create({ display_name: "Reporter", role: "viewer" });
   * ```
   */
  create(input: RobotInput, options?: RequestOptions): Promise<Robot>;
  /** The tenant's robots, oldest first. */
  list(query?: PageQuery, options?: RequestOptions): List<Robot>;
  /** One robot. */
  get(userId: string, options?: RequestOptions): Promise<Robot>;
  /** Changes the role, which its tokens follow at once. Takes two requests. */
  update(userId: string, changes: Pick<Robot, "role">, options?: RequestOptions): Promise<Robot>;
  /** Removes the robot and ends its tokens. Takes two requests. */
  remove(userId: string, options?: RequestOptions): Promise<void>;
  /** Its tokens. */
  tokens: RobotTokens;
}

export function createRobots(api: Api, members: Members): Robots {
  const robots = "/v1/memberships/robots";
  const tokens = `${robots}/{userId}/tokens` as const;
  const get: Robots["get"] = (userId, options) =>
    data(api.GET(`${robots}/{userId}`, { params: { path: { userId } }, options }));
  return {
    create: (body, options) => data(api.POST(robots, { body, options })),
    list: (query, options) => pages(query, (query) => api.GET(robots, { params: { query }, options })),
    get,
    async update(userId, changes, options) {
      const robot = await get(userId, options);
      const { role } = await members.update(robot.membership_id, changes, options);
      return { ...robot, role: role as Robot["role"] };
    },
    remove: async (userId, options) => members.remove((await get(userId, options)).membership_id, options),
    tokens: {
      create: (userId, body, options) =>
        withSecret("token", api.POST(tokens, { params: { path: { userId } }, body, options })),
      list: (userId, query, options) =>
        pages(query, (query) => api.GET(tokens, { params: { path: { userId }, query }, options })),
      revoke: (userId, tokenId, options) =>
        data(api.DELETE(`${tokens}/{tokenId}`, { params: { path: { userId, tokenId } }, options })),
    },
  };
}
