import { ConnectionError } from "../../../src/index.js";
import { BASE_URL } from "./address.js";
import { refuseField } from "./errors.js";
import { Store } from "./store.js";

const TIMEOUT = 30_000;

/** `absent`: the server is no mock. `locked`: it wants the control token. `closed`: it refuses this address. */
interface Control {
  status: "unknown" | "absent" | "open" | "locked" | "closed";
  /** In memory only, like the access token. */
  token?: string;
}

/** The refusals of the control routes. Any other answer comes from a server that has none. */
const REFUSALS = new Map<unknown, Control["status"]>([
  ["missing_credential", "locked"],
  ["invalid_credential", "locked"],
  ["wrong_credential_kind", "closed"],
]);

export const control = new Store<Control>({ status: "unknown" });

// Not through the SDK, whose errors for a refused control token would read as the end of the login.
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
export async function askMock<Answer>(route: string, body?: object): Promise<Answer> {
  const { response, answer } = await send(route, control.value.token, body);
  if (response.ok) return answer;
  const status = REFUSALS.get(answer?.code);
  if (status) control.set({ status });
  throw new Error(answer?.message ?? `The mock answered ${response.status}.`);
}

export async function findMock(): Promise<void> {
  const { answer } = await send("clock", undefined).catch(() => ({ answer: undefined }));
  control.set({ status: answer?.now ? "open" : (REFUSALS.get(answer?.code) ?? "absent") });
}

export async function unlockMock(token: string): Promise<void> {
  // Anything else cannot go in a header.
  const isSendable = /^[!-~]+$/.test(token);
  if (!isSendable || !(await send("clock", token)).response.ok)
    refuseField("token", "This is not the control token.");
  control.set({ status: "open", token });
}
