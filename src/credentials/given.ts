import type { Credentials, SecretSource } from "../config/options.js";
import { inBrowserPage, type Settings } from "../config/settings.js";
import { isKeywardError, misconfigured } from "../errors/errors.js";
import { safeCause } from "../errors/redact.js";
import type { Credential } from "../transport/credential.js";
import { Deadline } from "../transport/deadline.js";
import { renewingCredential } from "./renewing.js";

/** Validates a secret before `Headers` does, because its error message would include the whole value. */
export function readSecret(name: string, value: unknown): string {
  const secret = typeof value === "string" ? value.trim() : misconfigured(`${name} must be a string.`);
  if (!secret) misconfigured(`${name} is empty.`);
  if (/["'`‘’“”]/.test(secret)) misconfigured(`${name} has quotes in it. Remove them.`);
  if (/^bearer\s/i.test(secret)) misconfigured(`${name} starts with "Bearer". Give only what follows.`);
  if (/\s/.test(secret)) misconfigured(`${name} has a newline or a space inside. Copy it again.`);
  if (/[^!-~]/.test(secret)) misconfigured(`${name} has an invisible or non-ASCII character. Copy it again.`);
  return secret;
}

export function givenCredential(settings: Settings, { apiKey, token }: Credentials): Credential | undefined {
  const isKey = apiKey !== undefined;
  if (isKey && token !== undefined) misconfigured("Pass apiKey or token, not both.");
  if (isKey && inBrowserPage() && settings.dangerouslyAllowBrowser !== true) {
    misconfigured(
      "Every visitor can read a key in a page. Use a session token, or set dangerouslyAllowBrowser.",
    );
  }
  const [name, source]: [string, SecretSource | undefined] = isKey ? ["apiKey", apiKey] : ["token", token];
  if (source === undefined) return undefined;
  if (typeof source !== "function") {
    const secret = readSecret(name, source);
    return { isKey, current: () => secret };
  }
  return {
    isKey,
    ...renewingCredential(settings, async (old) => ({
      secret: await callSecretSource(name, source, settings.timeout, old),
    })),
  };
}

async function callSecretSource(
  name: string,
  source: () => unknown,
  timeout: number,
  old = "",
): Promise<string> {
  // Without a limit, one call that never settles would hold up every later request.
  const deadline = new Deadline().limit(timeout, `The ${name} function did not finish`);
  try {
    return readSecret(`The ${name} function's result`, await deadline.race(Promise.resolve(source())));
  } catch (error) {
    if (isKeywardError(error)) throw error;
    return misconfigured(`The ${name} function failed. See the cause.`, { cause: safeCause(error, [old]) });
  } finally {
    deadline.release();
  }
}
