import { createContext } from "preact";
import { useContext } from "preact/hooks";
import {
  AuthenticationError,
  type Client,
  ConfigurationError,
  createClient,
  type LoginInput,
  type Me,
  PermissionError,
  type SignupInput,
} from "../../../src/index.js";
import { BASE_URL } from "./address.js";
import { closeDialog, toast } from "./overlay.js";
import { replaceRoute } from "./route.js";
import { Store } from "./store.js";
import { fetchNotingTime } from "./time.js";

/** The client holds the access token, in memory. Only the HttpOnly cookie outlives the page. */
export interface User {
  client: Client;
  me: Me;
}

type Session =
  | { status: "starting" }
  | { status: "insecure" }
  | { status: "failed"; error: unknown }
  | { status: "out"; notice?: string }
  | { status: "in"; user: User };

const ENDED = "Your login has ended. Sign in again to carry on.";

export const session = new Store<Session>({ status: "starting" });
export const UserContext = createContext<User>(undefined as never);
/** Tabs share one cookie, so each tells the others when it changes hands. No secret is sent. */
const tabs = new BroadcastChannel("keyward-console");
let anonymous: Client;

export function useUser(): User {
  return useContext(UserContext);
}

function currentClient(): Client | undefined {
  return session.value.status === "in" ? session.value.user.client : undefined;
}

function become(next: Session): void {
  closeDialog();
  toast.set("");
  session.set(next);
}

async function enter(client: Client): Promise<void> {
  become({ status: "in", user: { client, me: await client.auth.me() } });
}

export function endSession(notice?: string): void {
  become({ status: "out", notice });
  tabs.postMessage("out");
}

export function startSession(): void {
  try {
    // A person would rather be told of a long Retry-After than watch a spinner through it.
    anonymous = createClient({ baseUrl: BASE_URL, fetch: fetchNotingTime, maxRetryWait: 2000 });
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    session.set({ status: "insecure" });
    return;
  }
  tabs.onmessage = ({ data }) => {
    if (data === "in") resume();
    else if (currentClient()) become({ status: "out", notice: ENDED });
  };
  resume();
}

/** Signs in from the cookie. Only a 401 means signed out: an outage must not look like one. */
export async function resume(): Promise<void> {
  try {
    await enter(await anonymous.auth.resume());
  } catch (error) {
    become(error instanceof AuthenticationError ? { status: "out" } : { status: "failed", error });
  }
}

export async function signIn(input: LoginInput): Promise<void> {
  await enter(await anonymous.auth.signIn(input));
  tabs.postMessage("in");
}

export async function signUp(input: SignupInput): Promise<void> {
  const { session_token } = await anonymous.auth.signup(input);
  // Nobody will hold the signup's own login, nor the one whose cookie is about to be replaced.
  await Promise.allSettled([
    anonymous.as({ token: session_token }).auth.logout(),
    currentClient()?.auth.logout(),
  ]);
  await signIn({ email: input.email, password: input.password }).catch(() =>
    endSession("Your account is ready. Sign in to carry on."),
  );
  replaceRoute("keys");
}

/** Rejects if the server was not told: only it can end the cookie. */
export async function signOut(): Promise<void> {
  try {
    await currentClient()?.auth.logout();
  } catch (error) {
    if (!(error instanceof AuthenticationError)) throw error;
  }
  endSession();
  replaceRoute("");
}

/** Does some work with the server, and keeps the session in step with what a refusal reveals. */
export async function inSession<Result>(work: () => Promise<Result>): Promise<Result> {
  const client = currentClient();
  try {
    return await work();
  } catch (error) {
    if (hasEnded(error)) leave(client);
    else if (error instanceof PermissionError) reloadUser();
    throw error;
  }
}

/** Reads the role and names again. After a failure the old ones stand, and the screen reports its own. */
export async function reloadUser(): Promise<void> {
  const client = currentClient();
  try {
    const me = await client?.auth.me();
    if (client && me && client === currentClient()) session.set({ status: "in", user: { client, me } });
  } catch (error) {
    if (hasEnded(error)) leave(client);
  }
}

function hasEnded(error: unknown): boolean {
  return error instanceof AuthenticationError && error.code !== "invalid_login";
}

/** A late refusal of an earlier login must not end this one. */
function leave(client: Client | undefined): void {
  if (client && client === currentClient()) become({ status: "out", notice: ENDED });
}
