// Looks at a backend from outside, and holds what it shows to the model.
import { expect } from "vitest";
import { PASSWORD } from "../../support/world.js";
import { asForm } from "../forms.js";
import { authorityOf } from "./authority.js";
import { beyondParent, expectedPrincipal, shownPrincipal } from "./principals.js";
import { checkRecords } from "./records.js";

export class Observer {
  /** Each credential's principal or state, as the backend last showed it. */
  #shown = new Map();

  constructor({ world, model, note }) {
    this.world = world;
    this.model = model;
    this.note = note;
  }

  get #now() {
    return this.world.clock.now();
  }

  async checkChanged(after) {
    for (const credential of this.model.credentials) {
      const isUnchanged =
        JSON.stringify(this.#shown.get(credential)) === JSON.stringify(this.#expected(credential));
      if (!isUnchanged) await this.#check(credential, after);
    }
  }

  /** Also finds a change that the model did not make. */
  async finish() {
    for (const credential of this.model.credentials) await this.#check(credential, "finish");
    await this.audit();
    const stored = await this.world.stored();
    expect(stored).toContain(this.model.keys[0].id);
    this.#expectNoSecretIn(stored, "the store");
  }

  async audit() {
    for (const tenant of this.model.tenants) {
      const read = async (path) => (await this.send(tenant.auditor, { route: `GET ${path}` })).data;
      await checkRecords(this.model, tenant, this.#now, read);
    }
  }

  #expectNoSecretIn(text, where, replayed = undefined) {
    // The tail alone, in case only the prefix were cut off.
    const tails = [...this.model.credentials, ...this.model.invitations]
      .filter(({ secret }) => secret !== replayed)
      .map(({ secret }) => secret.slice(-24));
    expect(
      [...tails, PASSWORD].filter((secret) => text.includes(secret)),
      `secrets in ${where}`,
    ).toEqual([]);
  }

  async send({ key, secret }, { route, body, form, headers }, replayed = undefined) {
    const answer = await this.world.call(
      route,
      form ? asForm({ ...form, client_id: key.id, client_secret: secret }) : { token: secret, body, headers },
    );
    this.#expectNoSecretIn(answer.text + [...answer.headers], route, replayed);
    return answer;
  }

  expectShutOut(credential, answer) {
    const { state } = authorityOf(credential, this.#now);
    expect(`${answer.status} ${answer.code}`, `a ${state} ${credential.kind} `).toBe(
      `401 credential_${state}`,
    );
  }

  #expected(credential) {
    const who = authorityOf(credential, this.#now);
    return who.state === "active" ? expectedPrincipal(this.model, who, this.#now) : who.state;
  }

  async #check(credential, after) {
    const { kind, mintedBy } = credential;
    const expected = this.#expected(credential);
    const was = this.#shown.get(credential);
    const answer = await this.send(credential, { route: "GET /v1/me" });
    const shown = answer.status === 200 ? shownPrincipal(answer) : answer.code.replace("credential_", "");
    this.#shown.set(credential, shown);

    // From the backend's answers alone. A parent is older, so it was asked first.
    if (mintedBy && answer.status === 200) {
      expect(beyondParent(shown, this.#shown.get(mintedBy)), `more than its parent after ${after}`).toEqual(
        [],
      );
    }
    expect(shown, `a ${kind} after ${after}`).toEqual(expected);
    if (!was || after === "finish") return;
    const change =
      typeof shown === "string"
        ? shown
        : typeof was === "string"
          ? "active"
          : shown.credits > was.credits
            ? "richer"
            : "changed";
    this.note(`${after} leaves ${mintedBy?.session ? "child" : kind} ${change}`);
  }
}
