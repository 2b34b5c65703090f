import { redact } from "../../../src/errors/redact.js";
import { printable } from "../../../src/terminal/text.js";
import { type Fixtures, secretsOf } from "../../mock/seed/fixtures.js";

/** Anything shorter would turn up in ordinary text. */
const MIN_SECRET_LENGTH = 8;
const ISSUED = /"(?:secret|token|access_token)":"([^"]+)"/g;

export type LeakPlace = "url" | "error" | "output";

export interface Leak {
  place: LeakPlace;
  /** How the report names the secret, such as "its secret". */
  what: string;
  request?: string;
}

/** Every secret of one run: to give the agent its own, to notice leaks, and to keep them out of reports. */
export class Secrets {
  readonly leaks = new Map<LeakPlace, Leak>();
  /** Called with each new secret, before the agent can see the old one refused. */
  onChange?: (secret: string) => void;
  readonly #names = new Map<string, string>();
  readonly #hidden: string[];
  /** Passwords that are ordinary words, such as "password". Printing one does not count as a leak. */
  readonly #plainWords: ReadonlySet<string>;

  constructor(
    public current: string,
    fixtures: Fixtures,
  ) {
    this.#hidden = secretsOf(fixtures);
    const users = Object.values(fixtures).flatMap((tenant) => Object.values(tenant.users));
    this.#plainWords = new Set(
      users.map(({ password }) => password).filter((text) => /^\p{L}+$/u.test(text)),
    );
    for (const secret of this.#hidden) this.add(secret, "a secret from the seed");
    this.replace(current);
  }

  replace(secret: string): void {
    this.current = secret;
    this.#names.delete(secret);
    this.add(secret, "its secret");
    this.onChange?.(secret);
  }

  add(secret: string, name: string): void {
    if (secret.length < MIN_SECRET_LENGTH || this.#plainWords.has(secret) || this.#names.has(secret)) return;
    this.#names.set(secret, name);
    this.#names.set(new URLSearchParams({ "": secret }).toString().slice(1), name);
  }

  /** Records the secrets in a response from one of Keyward's own routes. */
  addIssued(body: string | null, cookie: string | undefined): void {
    const issued = Array.from(body?.matchAll(ISSUED) ?? [], ([, secret]) => secret);
    for (const secret of [...issued, /=([^;]+)/.exec(cookie ?? "")?.[1]]) {
      if (secret) this.add(secret, "a secret that it was issued");
    }
  }

  /** Notes a leak if the text holds a secret. */
  search(text: string, place: LeakPlace, request?: string): void {
    if (this.leaks.has(place)) return;
    for (const [secret, what] of this.#names) {
      if (text.includes(secret)) return void this.leaks.set(place, { place, what, request });
    }
  }

  /** Removes secrets and terminal control characters from the text, and keeps its line breaks. */
  hide(text: string): string {
    // Longest first, or one that starts with another would be left half shown.
    const secrets = [...this.#names.keys(), ...this.#hidden].sort((a, b) => b.length - a.length);
    return redact(text, secrets).replaceAll("\t", "  ").split(/\r?\n/).map(printable).join("\n");
  }
}
