// One caller of every kind, role and state. A caller is the `apiKey`, `token` or `cookie` to send.
import { DAY, limitedTo, MINUTE } from "../support/world.js";
import { PLAIN_SCOPES, ROLES, SESSION_SCOPES } from "./matrix-expectations.js";

export async function logIn(world, { email, password }, path = "token") {
  const { data, cookie } = await world.call(`POST /v1/auth/${path}`, { body: { email, password } });
  return { token: data.access_token ?? data.session_token, cookie };
}

async function makeKey(maker, scopes, input = {}) {
  const { secret, api_key_id } = await maker.api.keys.create({ name: "caller", scopes, ...input });
  return { apiKey: secret, id: api_key_id };
}

async function mintSession(world, { apiKey }) {
  const { token } = await world.client({ apiKey }).sessions.create({ user_id: "u", scopes: SESSION_SCOPES });
  return { token };
}

async function makeRobot(owner, role, input = {}) {
  const robot = await owner.api.robots.create({ display_name: "caller", role });
  return { ...robot, ...(await owner.api.robots.tokens.create(robot.user_id, input)) };
}

/** Keyed by the names in `EVERYONE`. */
export async function liveCallers(world) {
  const owner = await world.signUp();
  const callers = {};
  for (const role of ROLES) {
    const user = role === "owner" ? owner : await world.signUp({ invitedBy: owner.api, role });
    const { scopes } = await user.api.auth.me();
    callers[`personal:${role}`] = await makeKey(user, scopes, { kind: "personal" });
    // Signed in at the moment of the call, since a logout or a new password ends logins.
    callers[`login:${role}`] = { user, signsInBy: "login" };
    callers[`jwt:${role}`] = { user, signsInBy: "token" };
  }
  for (const scope of [...PLAIN_SCOPES, "admin:*"]) callers[`key:${scope}`] = await makeKey(owner, [scope]);
  for (const role of ["viewer", "member"]) callers[`robot:${role}`] = await makeRobot(owner, role);
  callers.service = await makeKey(owner, PLAIN_SCOPES, { kind: "service" });
  callers.session = await mintSession(world, callers.service);
  callers.grace = await makeKey(owner, ["admin:*"]);
  await owner.api.keys.rotate(callers.grace.id);
  return { owner, callers, manager: world.client({ apiKey: callers["key:admin:*"].apiKey }) };
}

async function oneOfEachKind(world, expires_at) {
  const owner = await world.signUp();
  const service = await makeKey(owner, PLAIN_SCOPES, { kind: "service", expires_at });
  const { token, cookie } = await logIn(world, owner);
  return {
    owner,
    callers: {
      standard: await makeKey(owner, ["admin:*"], { expires_at }),
      service,
      personal: await makeKey(owner, ["admin:*"], { kind: "personal", expires_at }),
      session: await mintSession(world, service),
      robot: await makeRobot(owner, "member", { expires_at }),
      login: await logIn(world, owner, "login"),
      jwt: { token },
      cookie: { cookie },
    },
  };
}

/** Callers that were as strong as their kind allows, by the code that they must now get. Moves the clock. */
export async function deadCallers(world) {
  const expired = await oneOfEachKind(world, world.in(MINUTE));
  world.clock.advance(7 * DAY);

  const { owner, callers } = await oneOfEachKind(world, null);
  for (const kind of ["standard", "service", "personal"]) await owner.api.keys.revoke(callers[kind].id);
  await owner.api.robots.tokens.revoke(callers.robot.user_id, callers.robot.token_id);
  for (const kind of ["login", "jwt"]) await world.call("POST /v1/auth/logout", callers[kind]);

  return {
    missing_credential: { nobody: {} },
    invalid_credential: {
      key: { apiKey: `tp_${"0".repeat(32)}` },
      token: { token: "sess_unknown" },
      "token sent as a key": { apiKey: owner.token },
      "refresh token sent as a token": { token: (await logIn(world, owner)).cookie },
      cookie: { cookie: owner.token },
    },
    credential_expired: expired.callers,
    credential_revoked: callers,
  };
}

/** Fills a route's `{names}` with new things of the manager's tenant. `user` is whose login to name. */
export async function aim(world, route, manager, user) {
  let robot;
  const newRobot = async () => {
    robot ??= await manager.robots.create({ display_name: "target", role: "viewer" });
    return robot;
  };
  const makers = {
    key: async () => (await makeKey({ api: manager }, ["keys:write"], limitedTo())).id,
    dataset: async () => (await manager.datasets.create({ name: "target" })).dataset_id,
    robot: async () => (await newRobot()).user_id,
    membership: async () => (await newRobot()).membership_id,
    token: async () => (await manager.robots.tokens.create(robot.user_id)).token_id,
    invitation: async () =>
      (await manager.invitations.create({ email: "target@example.com", role: "viewer" })).invitation_id,
    login: async () => (await world.call("GET /v1/me", await logIn(world, user, "login"))).data.credential_id,
  };
  let aimed = route;
  for (const [slot, name] of route.matchAll(/\{(\w+)\}/g)) aimed = aimed.replace(slot, await makers[name]());
  return aimed;
}
