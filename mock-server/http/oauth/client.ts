import type { Client } from "../../core/oauth/client.js";
import { refuse } from "../../core/refusal.js";
import type { Form } from "./form.js";

const BASIC = /^basic +([\w+/=]+)$/i;

/** RFC 6749 §2.3: a client authenticates in only one way, by Basic or in the body. */
export function readClient(headers: Headers, form: Form): Client {
  checkSingleAuthMethod(headers, form);
  const authorization = headers.get("authorization");
  if (authorization) {
    const client = readBasic(authorization);
    // Many clients repeat their id in the body.
    if (form.client_id !== undefined && form.client_id !== client.id)
      refuse("multiple_credentials", "client_id differs from the one in the Authorization header.");
    return client;
  }
  if (form.client_id && form.client_secret) return { id: form.client_id, secrets: [form.client_secret] };
  return refuse(
    "missing_credential",
    "Send a key's id as client_id and its secret as client_secret, by HTTP Basic or in the body.",
  );
}

export function checkSingleAuthMethod(headers: Headers, form: Form): void {
  const methods = [
    headers.get("authorization"),
    headers.get("x-api-key"),
    form.client_secret,
    form.client_assertion,
  ];
  if (methods.filter(Boolean).length > 1)
    refuse("multiple_credentials", "Authenticate in one way only: by HTTP Basic, or in the body.");
}

function readBasic(authorization: string): Client {
  const [, id, secret] =
    /^([^:]+):(.+)$/s.exec(fromBase64(BASIC.exec(authorization)?.[1] ?? "").trim()) ?? [];
  if (!id || !secret)
    refuse("invalid_credential", "The Authorization header must be Basic, with a key's id and its secret.");
  // The RFC has both parts form-encoded first. Many clients, MCP's among them, send them as they are.
  return { id: formDecoded(id), secrets: [...new Set([formDecoded(secret), secret])] };
}

function fromBase64(text: string): string {
  try {
    return new TextDecoder().decode(Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0)));
  } catch {
    return "";
  }
}

function formDecoded(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll("+", " ")).trim();
  } catch {
    return text;
  }
}
