import { expect, vi } from "vitest";
import { checkAnswer } from "../support/spec.js";

/** Returns a function that calls the guarded route, and checks that the handler ran only for a 200. */
export async function protectIn(host, world, requirement, remoteOptions) {
  const handler = vi.fn((principal) => ({ principal }));
  const send = await host.open(await host.guarding(world, remoteOptions), requirement, handler);
  return async ({ apiKey, token, headers } = {}, query = "") => {
    handler.mockClear();
    const response = await send(`/${query}`, {
      headers: {
        ...(apiKey && { "x-api-key": apiKey }),
        ...(token && { authorization: `Bearer ${token}` }),
        ...headers,
      },
    });
    const text = await response.text();
    expect(handler).toHaveBeenCalledTimes(response.ok ? 1 : 0);
    // A refusal is exactly what Keyward's own route for gateways would give.
    if (!response.ok) checkAnswer("GET", "/v1/credentials/check", response, text);
    const body = JSON.parse(text);
    return {
      ...body,
      headers: response.headers,
      outcome: response.ok ? "ok" : `${response.status} ${body.code}`,
    };
  };
}
