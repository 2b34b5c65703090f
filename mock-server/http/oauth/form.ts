import { OAuthRefused } from "../../core/oauth/refusal.js";
import { Refused, refuse } from "../../core/refusal.js";
import type { Exchange } from "../exchange.js";
import { readBytes } from "../input/body.js";

const FORM_TYPE = /^application\/x-www-form-urlencoded\s*(?:;|$)/i;
const NAMES = [
  "client_id",
  "client_secret",
  "client_assertion",
  "grant_type",
  "scope",
  "resource",
  "token",
  "token_type_hint",
] as const;
const NEVER_IN_A_URL = [...NAMES, "access_token"];

export type Form = Partial<Record<(typeof NAMES)[number], string>>;

/** RFC 6749 §3.2: a parameter with no value is absent, an unknown one is ignored, and none may be repeated. */
export async function readForm({ request, query }: Exchange): Promise<Form> {
  const inUrl = new URLSearchParams(query);
  const misplaced = NEVER_IN_A_URL.find((name) => inUrl.has(name));
  if (misplaced)
    refuse("invalid_request", `${misplaced} is in the URL, where logs would keep it. Send it in the body.`);

  const bytes = await readBytes(request);
  if ("code" in bytes) throw new Refused(bytes);
  if (bytes.length > 0 && !FORM_TYPE.test(request.headers.get("content-type") ?? ""))
    refuse("invalid_request", "The body must be a form, sent as application/x-www-form-urlencoded.");

  const given = new URLSearchParams(new TextDecoder().decode(bytes));
  const form: Form = {};
  for (const name of NAMES) {
    // Trimmed, since a value that was read from a file ends in a line break.
    const [value, repeat] = given.getAll(name).flatMap((text) => text.trim() || []);
    // RFC 8707 lets a client repeat this one, and lets the server decline.
    if (repeat && name === "resource")
      throw new OAuthRefused("invalid_target", "A token is for one resource. Ask for a token for each.");
    if (repeat) refuse("invalid_request", `${name} is given more than once.`);
    form[name] = value;
  }
  return form;
}

export function required(form: Form, name: keyof Form): string {
  return form[name] ?? refuse("invalid_request", `${name} is required.`);
}
