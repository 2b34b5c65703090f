import { ConnectionError } from "../../../src/index.js";
import { BASE_URL } from "./address.js";
import { throwFieldError } from "./errors.js";
import { Store } from "./store.js";

const TIMEOUT = 30_000;

/**
 * Access to the mock's control routes. `absent`: the server is not a mock. `locked`: it needs the control
 * token. `closed`: it refuses this address.
 */
interface Control {
  status: "unknown" | "absent" | "open" | "locked" | "closed";
  /** In memory only, like the access token. */
  token?: string;
}

/** The error codes of the control routes. Any other code means that the server is not a mock. */
const STATUS_BY_ERROR_CODE = new Map<unknown, Control["status"]>([
  ["missing_credential", "locked"],
  ["invalid_credential", "locked"],
  ["wrong_credential_kind", "closed"],
]);

export const control = new Store<Control>({ status: "unknown" });

// Uses plain `fetch`: the SDK's error for a bad control token would be mistaken for an ended login.
async function send(route: string, token: string | undefined, body?: object) {
  const response = await fetch(`${BASE_URL}/_mock/${route}`, {
    method: body ? "POST" : "GET",
    headers: token ? { authorization: `Bearer ${token}` } : {},
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(TIMEOUT),
  }).catch(() => {
    throw new ConnectionError("The mock cannot be reached.");
  });
  return { response, answer: await response.json().catch(() => undefined) };
}

/** GETs a control route or, given a body, POSTs to it. */
export async function callMock<Body>(route: string, body?: object): Promise<Body> {
  const { response, answer } = await send(route, control.value.token, body);
  if (response.ok) return answer;
  const status = STATUS_BY_ERROR_CODE.get(answer?.code);
  if (status) control.set({ status });
  throw new Error(answer?.message ?? `The mock answered ${response.status}.`);
}

export async function detectMock(): Promise<void> {
  const { answer } = await send("clock", undefined).catch(() => ({ answer: undefined }));
  control.set({ status: answer?.now ? "open" : (STATUS_BY_ERROR_CODE.get(answer?.code) ?? "absent") });
}

export async function unlockMock(token: string): Promise<void> {
  // Only printable ASCII can be sent in a header.
  const isSendable = /^[!-~]+$/.test(token);
  if (!isSendable || !(await send("clock", token)).response.ok)
    throwFieldError("token", "This is not the control token.");
  control.set({ status: "open", token });
}
