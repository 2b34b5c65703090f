import { misconfigured } from "../errors/errors.js";
import type { ClientOptions } from "./options.js";

function readVariable(name: string): string | undefined {
  try {
    return globalThis.process?.env[`KEYWARD_${name}`]?.trim() || undefined;
  } catch {
    return undefined; // Deno throws without permission to read the environment.
  }
}

/**
 * Fills missing options from the environment. If a credential was passed, neither credential variable is
 * read.
 */
export function withEnvironment(options: ClientOptions): ClientOptions {
  if (typeof options !== "object" || !options)
    misconfigured("createClient takes an object: { baseUrl, apiKey }.");
  const filled = { ...options, baseUrl: options.baseUrl ?? readVariable("API_URL") };
  if (options.apiKey !== undefined || options.token !== undefined) return filled;
  const apiKey = readVariable("API_KEY");
  const token = readVariable("TOKEN");
  if (apiKey && token) misconfigured("KEYWARD_API_KEY and KEYWARD_TOKEN are both set. Unset one.");
  return apiKey ? { ...filled, apiKey, token: undefined } : { ...filled, apiKey: undefined, token };
}
