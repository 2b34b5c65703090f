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
import { fetchTrackingServerTime } from "./time.js";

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

const LOGIN_ENDED_NOTICE = "Your login has ended. Sign in again to carry on.";

export const session = new Store<Session>({ status: "starting" });
export const UserContext = createContext<User>(undefined as never);
/** Tabs share one cookie, so each tells the others when it signs in or out. No secret is sent. */
const tabs = new BroadcastChannel("keyward-console");
let anonymous: Client;

export function useUser(): User {
  return useContext(UserContext);
}

function currentClient(): Client | undefined {
  return session.value.status === "in" ? session.value.user.client : undefined;
}

function setSession(next: Session): void {
  closeDialog();
  toast.set("");
  session.set(next);
}

async function setSignedIn(client: Client): Promise<void> {
  setSession({ status: "in", user: { client, me: await client.auth.me() } });
}

export function endSession(notice?: string): void {
  setSession({ status: "out", notice });
  tabs.postMessage("out");
}

export function startSession(): void {
  try {
    // Keep `maxRetryWait` short: an error message is better than a spinner during a long Retry-After.
    anonymous = createClient({ baseUrl: BASE_URL, fetch: fetchTrackingServerTime, maxRetryWait: 2000 });
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    session.set({ status: "insecure" });
    return;
  }
  tabs.onmessage = ({ data }) => {
    if (data === "in") resume();
    else if (currentClient()) setSession({ status: "out", notice: LOGIN_ENDED_NOTICE });
  };
  resume();
}

/** Signs in from the cookie. Only a 401 means signed out: an outage must not look like one. */
export async function resume(): Promise<void> {
  try {
    await setSignedIn(await anonymous.auth.resume());
  } catch (error) {
    setSession(error instanceof AuthenticationError ? { status: "out" } : { status: "failed", error });
  }
}

export async function signIn(input: LoginInput): Promise<void> {
  await setSignedIn(await anonymous.auth.signIn(input));
  tabs.postMessage("in");
}

export async function signUp(input: SignupInput): Promise<void> {
  const { session_token } = await anonymous.auth.signup(input);
  // End two logins that would be orphaned: the one that signup made, and the one whose cookie is being
  // replaced.
  await Promise.allSettled([
    anonymous.as({ token: session_token }).auth.logout(),
    currentClient()?.auth.logout(),
  ]);
  await signIn({ email: input.email, password: input.password }).catch(() =>
    endSession("Your account is ready. Sign in to carry on."),
  );
  replaceRoute("keys");
}

/** Rejects if the logout request fails, because only the server can clear the HttpOnly cookie. */
export async function signOut(): Promise<void> {
  try {
    await currentClient()?.auth.logout();
  } catch (error) {
    if (!(error instanceof AuthenticationError)) throw error;
  }
  endSession();
  replaceRoute("");
}

/** Runs API calls. Signs the user out if the login has ended, and reloads their role after a 403. */
export async function withAuthErrorHandling<Result>(work: () => Promise<Result>): Promise<Result> {
  const client = currentClient();
  try {
    return await work();
  } catch (error) {
    if (isLoginEnded(error)) expireSession(client);
    else if (error instanceof PermissionError) reloadUser();
    throw error;
  }
}

/** Reloads the user's role and names. If that fails the old values are kept, and no error is shown. */
export async function reloadUser(): Promise<void> {
  const client = currentClient();
  try {
    const me = await client?.auth.me();
    if (client && me && client === currentClient()) session.set({ status: "in", user: { client, me } });
  } catch (error) {
    if (isLoginEnded(error)) expireSession(client);
  }
}

function isLoginEnded(error: unknown): boolean {
  return error instanceof AuthenticationError && error.code !== "invalid_login";
}

/** Signs out only if `client` is still current, so that a late 401 for an earlier login cannot end this one. */
function expireSession(client: Client | undefined): void {
  if (client && client === currentClient()) setSession({ status: "out", notice: LOGIN_ENDED_NOTICE });
}
