import { createClient } from "keyward";
import { onTestFinished } from "vitest";
import { openBackend } from "#test-backend";
import { checkAnswer } from "./spec.js";
import { transports } from "./transports.js";

export const START = Date.parse("2030-01-01T00:00:00Z");
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const PASSWORD = "correct horse battery";

/** The operations that have answered with a success. Files share it, so clear it before counting. */
export const exercised = new Set();
let defaultTransport = "in process";

/** Returns the function that undoes it, which must run before the worker's next file. */
export function useTransport(name) {
  const before = defaultTransport;
  defaultTransport = name;
  return () => {
    defaultTransport = before;
  };
}

/** A new, empty backend behind a transport. Every answer is checked against the spec. Close it when done. */
export async function openWorld({ transport = defaultTransport, ...options } = {}) {
  const opened = await openBackend(START, { defaultTier: "enterprise", ...options });
  const link = await transports[transport](opened.backend);
  const { baseUrl } = link;
  const { clock } = opened;
  const offences = [];

  async function fetch(url, init = {}) {
    const response = await link.fetch(url, init);
    const text = await response.text();
    try {
      const id = checkAnswer(init.method ?? "GET", new URL(url).pathname, response, text);
      if (id && response.ok) exercised.add(id);
    } catch (error) {
      // Kept too, because the SDK would report it as a connection error, and a test may expect a failure.
      offences.push(error);
      throw error;
    }
    return new Response(text || null, response);
  }

  /** One raw request, such as `call("POST /v1/datasets", { token, body })`. `raw` is a body sent as it is. */
  async function call(route, { apiKey, token, cookie, body, raw, headers } = {}) {
    const [method, path] = route.split(" ");
    const payload = raw ?? JSON.stringify(body);
    const response = await fetch(baseUrl + path, {
      method,
      body: payload,
      duplex: "half",
      headers: {
        ...(apiKey && { "x-api-key": apiKey }),
        ...(token && { authorization: `Bearer ${token}` }),
        ...(cookie && { cookie: `keyward_refresh=${cookie}` }),
        ...(payload !== undefined && { "content-type": "application/json" }),
        ...headers,
      },
    });
    const text = await response.text();
    const json = text ? JSON.parse(text) : undefined;
    const newCookie = /keyward_refresh=([^;]*)/.exec(response.headers.get("set-cookie"))?.[1];
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: json,
      data: json?.data,
      code: json?.code,
      cookie: newCookie,
    };
  }

  /** An SDK client that never retries. */
  const client = (credentials = {}) =>
    createClient({ baseUrl, fetch, clock, retries: 0, token: "unused" }).as(credentials);

  let people = 0;
  /** Signs up an owner, or with `invitedBy` (a client) and `role` a member. `api` is their client. */
  async function signUp({ invitedBy, role, tier } = {}) {
    const email = `user${++people}@example.com`;
    const invitation = await invitedBy?.invitations.create({ email, role });
    const login = await client().auth.signup({
      email,
      password: PASSWORD,
      invitation_token: invitation?.token,
    });
    if (tier) await opened.backend.admin.setTier(login.tenant_id, tier);
    const token = login.session_token;
    return {
      email,
      password: PASSWORD,
      token,
      user_id: login.user_id,
      tenant_id: login.tenant_id,
      api: client({ token }),
    };
  }

  async function close() {
    await link.close();
    await opened.close();
    if (offences.length > 0) throw offences[0];
  }

  return { ...opened, baseUrl, fetch, call, client, signUp, close, in: (ms) => new Date(clock.now() + ms) };
}

/** A world with one tenant, closed when the running test ends. */
export async function setUp(options) {
  const world = await openWorld(options);
  onTestFinished(world.close);
  const owner = await world.signUp();

  /** Makes a key, and adds `apiKey` and a client as `api`. */
  async function makeKey(scopes, input = {}, maker = owner) {
    const key = await maker.api.keys.create({ name: "test key", scopes, ...input });
    return { ...key, apiKey: key.secret, api: world.client({ apiKey: key.secret }) };
  }

  async function addMember(role) {
    const user = await world.signUp({ invitedBy: owner.api, role });
    const { membership_id } = (await owner.api.members.list().all()).find(
      ({ user_id }) => user_id === user.user_id,
    );
    return { ...user, membership_id };
  }

  async function makeRobot(role = "viewer", tokenInput = undefined) {
    const robot = await owner.api.robots.create({ display_name: "test robot", role });
    const { token, token_id } = await owner.api.robots.tokens.create(robot.user_id, tokenInput);
    return { ...robot, token, token_id, api: world.client({ token }) };
  }

  const makeDataset = async (name = "test dataset", maker = owner) =>
    (await maker.api.datasets.create({ name })).dataset_id;
  return { ...world, owner, makeKey, addMember, makeRobot, makeDataset };
}

export function limitedTo(...dataset_ids) {
  return { dataset_access_mode: "allow_list", dataset_ids };
}

/** The error that a promise rejects with. Fails if it resolves. */
export function failure(promise) {
  return promise.then(
    () => Promise.reject(new Error("Expected a failure, but the call succeeded.")),
    (error) => error,
  );
}

/** `"ok"`, or the status and code of the failure, such as `"403 dataset_denied"`. */
export function outcome(promise) {
  return promise.then(
    () => "ok",
    (error) => (error.status ? `${error.status} ${error.code}` : Promise.reject(error)),
  );
}
