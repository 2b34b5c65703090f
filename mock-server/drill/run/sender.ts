import { findCredential } from "../../core/access/admit.js";
import { identify } from "../../core/access/identify.js";
import type { Caller, Core } from "../../core/context.js";
import { readAccessToken } from "../../core/logins/access-token.js";
import { hashSecret } from "../../core/secrets.js";
import { readCredential } from "../../http/credentials.js";
import type { Stage } from "./stage.js";

/** Whose secret this is, if it is live. Unlike a request, asking spends and records nothing. */
export async function callerOf(core: Core, secret: string): Promise<Caller | undefined> {
  const found = await findCredential(core.store, (await readAccessToken(core, secret)) ?? hashSecret(secret));
  const caller = found && identify(core, found, core.now());
  return caller && "principal" in caller ? caller : undefined;
}

/** Whose credential a request carries: in the usual headers, or as an OAuth client sends it. */
export async function senderOf(
  { core, secrets }: Stage,
  headers: Headers,
  body: Buffer | undefined,
): Promise<Caller | undefined> {
  const basic = /^basic +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
  const isForm = headers.get("content-type")?.startsWith("application/x-www-form-urlencoded");
  const presented = readCredential(headers);
  const secret =
    (presented && "secret" in presented && presented.secret) ||
    (basic &&
      Buffer.from(basic, "base64")
        .toString()
        .replace(/^[^:]*:/, "")) ||
    (isForm && new URLSearchParams(body?.toString()).get("client_secret"));
  const sender = secret ? await callerOf(core, secret) : undefined;
  if (sender && secret) secrets.add(secret, "a secret that it uses");
  if (sender && basic) secrets.add(basic, "its secret, in base64,");
  return sender;
}
