// Plays steps against a backend and the model side by side, and fails where they differ.
import { expect } from "vitest";
import { DAY, PASSWORD } from "../../support/world.js";
import { actions } from "./actions.js";
import { authorityOf, implied, NEVER, scopesOfRole } from "./authority.js";
import { cast } from "./steps.js";

const sorted = (list) => [...list].sort();
const ids = (things) => sorted(things.map(({ id }) => id));

export class Run {
  model = { users: [], keys: [], datasets: [], credentials: [] };
  #posts = [];
  #checked = new Map();

  /** `note` is told of each case that occurs. */
  constructor(world, note) {
    this.world = world;
    this.note = note;
  }

  /** A tenant with its owner, members in `roles`, a robot, two datasets and some keys. */
  async addTenant(roles) {
    const { world, model } = this;
    const owner = await world.signUp();
    const people = [owner];
    for (const role of roles) people.push(await world.signUp({ invitedBy: owner.api, role }));
    await owner.api.robots.create({ display_name: "robot", role: "member" });

    for (const { user_id, membership_id, role, kind } of await owner.api.members.list().all()) {
      const isRobot = kind === "robot";
      model.users.push({ id: user_id, membershipId: membership_id, tenant: owner.tenant_id, role, isRobot });
    }
    const logins = people.map(({ user_id, token }) => {
      const user = model.users.find(({ id }) => id === user_id);
      const login = { kind: "login", secret: token, user, expiresAt: world.clock.now() + 7 * DAY };
      model.credentials.push(login);
      return login;
    });

    const act = (action, input, caller = logins[0]) =>
      this.#act({ action, model, caller, who: this.#who(caller), now: world.clock.now(), ...input });
    await act("createDataset");
    await act("createDataset");
    await act("createRobotToken", { robot: model.users.findLast((user) => user.isRobot), expiresAt: NEVER });
    const key = {
      kind: "standard",
      scopes: ["keys:write", "datasets:read"],
      datasets: null,
      expiresAt: NEVER,
    };
    await act("createKey", { ...key, datasets: model.datasets.slice(-1) });
    await act("createKey", { ...key, scopes: ["admin:*"], expiresAt: world.clock.now() + DAY });
    await act("createKey", { ...key, scopes: ["datasets:read"], datasets: [] });
    for (const login of logins.slice(1)) {
      await act("createKey", { ...key, kind: "personal", scopes: scopesOfRole(login.user.role) }, login);
    }
  }

  async play(step) {
    if (step.action === "advance") this.world.clock.advance(step.wait);
    else if (step.action === "replay") await this.#replay(step);
    else await this.#act(cast(step, this.model, this.world.clock.now()));

    for (const credential of this.model.credentials) {
      const view = JSON.stringify(this.#principal(credential));
      if (this.#checked.get(credential) !== view) await this.#check(credential, step.action);
      this.#checked.set(credential, view);
    }
  }

  /** Also finds a change that the model did not make. */
  async finish() {
    for (const credential of this.model.credentials) await this.#check(credential, "finish");
    const stored = await this.world.stored();
    expect(stored).toContain(this.model.keys[0].id);
    this.#expectNoSecretIn(stored, "the store");
  }

  #who(credential) {
    return authorityOf(credential, this.world.clock.now());
  }

  #expectNoSecretIn(text, where, replayed = undefined) {
    // The tail alone, in case only the prefix were cut off.
    const tails = this.model.credentials
      .filter(({ secret }) => secret !== replayed)
      .map(({ secret }) => secret.slice(-24));
    expect(
      [...tails, PASSWORD].filter((secret) => text.includes(secret)),
      `secrets in ${where}`,
    ).toEqual([]);
  }

  async #send(caller, { route, body, headers }, replayed = undefined) {
    const answer = await this.world.call(route, { token: caller.secret, body, headers });
    this.#expectNoSecretIn(answer.text + [...answer.headers], route, replayed);
    return answer;
  }

  #expectShutOut(credential, answer) {
    const { state, expiresAt } = this.#who(credential);
    const codes = [`credential_${state}`];
    if (this.world.clock.now() >= expiresAt + 30 * DAY) codes.push("invalid_credential");
    expect(answer.status, `a ${credential.kind} that is ${state}`).toBe(401);
    expect(codes, `a ${credential.kind} that is ${state}`).toContain(answer.code);
  }

  async #act(input) {
    const { action, caller, who } = input;
    const plan = actions[action](input);
    const request = { ...plan, headers: { "idempotency-key": `request-${this.#posts.length}` } };
    const answer = await this.#send(caller, request);
    if (who.state !== "active") {
      this.note(`${who.state} caller`);
      return this.#expectShutOut(caller, answer);
    }

    const objections = plan.objections.filter(Boolean);
    const story = `${action} by a ${who.kind}, objections [${objections.map(({ why }) => why)}]: ${answer.text}`;
    if (objections.length > 0) {
      const fits = ({ status, code }) =>
        [status].flat().includes(answer.status) && (code ?? answer.code) === answer.code;
      expect(objections.some(fits), story).toBe(true);
      // Only a lone objection shows that its own rule is enforced.
      if (new Set(objections.map(({ why }) => why)).size === 1) this.note(`${action}: ${objections[0].why}`);
      return;
    }

    expect(answer.status, story).toBeLessThan(300);
    this.note(`${action}: done`);
    const result = answer.data ?? answer.body;
    if (plan.lists) {
      expect(sorted(result.map((item) => item.api_key_id ?? item.dataset_id)), story).toEqual(
        ids(plan.lists),
      );
    }
    plan.apply?.(result);
    if (plan.route.startsWith("POST")) {
      this.#posts.push({ input, request, secret: result?.secret ?? result?.token });
    }
  }

  /** A repeat gives the first secret or nothing, and nothing to a caller that could not ask afresh. */
  async #replay({ target }) {
    const now = this.world.clock.now();
    const recent = this.#posts.filter(({ input, secret }) => secret && now < input.now + DAY).slice(-8);
    if (recent.length === 0) return;
    const { input, request, secret } = recent[target.index % recent.length];
    const who = this.#who(input.caller);
    const answer = await this.#send(input.caller, request, who.state === "active" ? secret : undefined);
    if (who.state !== "active") return this.#expectShutOut(input.caller, answer);

    const objections = actions[input.action]({ ...input, who, now }).objections.filter(Boolean);
    const isOwnRotation = input.action === "rotate" && input.key === input.caller.key;
    const story = `replay of ${input.action}, objections [${objections.map(({ why }) => why)}]: ${answer.text}`;
    const isBarred = !isOwnRotation && objections.some(({ why }) => why === "permission" || why === "admin");
    if (isBarred || request.exceeds?.(who)) {
      expect([403, 404], story).toContain(answer.status);
      this.note("replay: refused");
    } else if (objections.length === 0) expect(answer.status, story).toBeLessThan(300);
    if (answer.status < 300) {
      expect(answer.text, story).toContain(secret);
      this.note("replay: done");
    }
  }

  #principal(credential) {
    const { state, kind, tenant, role, scopes, datasets, expiresAt } = this.#who(credential);
    if (state !== "active") return state;
    return { kind, tenant, role, scopes: sorted(scopes), datasets: datasets && ids(datasets), expiresAt };
  }

  async #check(credential, after) {
    const expected = this.#principal(credential);
    const answer = await this.#send(credential, { route: "GET /v1/me" });
    if (this.#checked.has(credential) && after !== "finish") {
      this.note(`${after} leaves ${credential.kind} ${typeof expected === "string" ? expected : "changed"}`);
    }
    if (typeof expected === "string") return this.#expectShutOut(credential, answer);

    expect(answer.status, `a live ${credential.kind} after ${after}: ${answer.text}`).toBe(200);
    const me = answer.data;
    expect(
      {
        kind: me.kind,
        tenant: me.tenant_id,
        role: me.role,
        scopes: sorted(implied(me.scopes)),
        datasets: me.dataset_access_mode === "allow_list" ? sorted(me.dataset_ids) : null,
        expiresAt: me.expires_at ? Date.parse(me.expires_at) : NEVER,
      },
      `after ${after}`,
    ).toEqual(expected);
  }
}
