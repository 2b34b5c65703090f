import { findCredential } from "../../core/access/admit.js";
import { identify } from "../../core/access/identify.js";
import type { Caller, Core } from "../../core/context.js";
import { readAccessToken } from "../../core/logins/access-token.js";
import { hashSecret } from "../../core/secrets.js";
import { readCredential } from "../../http/credentials.js";
import type { RunEnvironment } from "./environment.js";

/** The owner of a secret, if it is valid. Unlike a request, this lookup is not counted or charged. */
export async function callerOf(core: Core, secret: string): Promise<Caller | undefined> {
  const found = await findCredential(core.store, (await readAccessToken(core, secret)) ?? hashSecret(secret));
  const caller = found && identify(core, found, core.now());
  return caller && "principal" in caller ? caller : undefined;
}

/** The owner of a request's credential, which is in the usual headers or sent as an OAuth client secret. */
export async function senderOf(
  { core, secrets }: RunEnvironment,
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
