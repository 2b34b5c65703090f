import { misconfigured } from "../errors/errors.js";
import type { ClientOptions } from "./options.js";

function variable(name: string): string | undefined {
  try {
    return globalThis.process?.env[`KEYWARD_${name}`]?.trim() || undefined;
  } catch {
    return undefined; // Deno without leave to read the environment.
  }
}

/** Fills what was not passed. A passed credential shuts out both variables. */
export function withEnvironment(options: ClientOptions): ClientOptions {
  if (typeof options !== "object" || !options)
    misconfigured("createClient takes an object: { baseUrl, apiKey }.");
  const filled = { ...options, baseUrl: options.baseUrl ?? variable("API_URL") };
  if (options.apiKey !== undefined || options.token !== undefined) return filled;
  const apiKey = variable("API_KEY");
  const token = variable("TOKEN");
  if (apiKey && token) misconfigured("KEYWARD_API_KEY and KEYWARD_TOKEN are both set. Unset one.");
  return apiKey ? { ...filled, apiKey, token: undefined } : { ...filled, apiKey: undefined, token };
}
