import { readBaseUrl } from "../../config/base-url.js";
import { isLoopback } from "../../config/loopback.js";
import { readSecret } from "../../credentials/given.js";
import type { PrincipalKind } from "../../index.js";
import { fail } from "../../terminal/failure.js";
import { credentialsPath, readProfiles } from "./credentials-file.js";
import { readVariables, type Setting, type Variables } from "./variables.js";

export const DEFAULT_URL = "http://127.0.0.1:8080";
export const DEFAULT_PROFILE = "default";

export interface TargetFlags {
  url?: string;
  profile?: string;
  dotenv?: string;
  allowInsecureHttp?: boolean;
}

/** Which server a command talks to, and as whom. */
export interface Target {
  url: string;
  profile: string;
  /** The credentials file. */
  path: string;
  /** `variable` says where it was set. Without one, it is the profile's for `url`. */
  credential?: { kind: PrincipalKind; secret: string; variable?: string };
  /** Why the stored credential must not be used: another was meant, and its variable is empty or misspelt. */
  failedCredential?: string;
  /** Other servers that the profile holds credentials for. */
  otherUrls: string[];
  /** Whether the profile alone would lead to `url`. */
  isUsualUrl: boolean;
}

function checked<Value>(read: () => Value, source?: string): Value {
  try {
    return read();
  } catch (error) {
    return fail(
      "configuration",
      (error as Error).message.replace("baseUrl", () => source ?? "The URL"),
    );
  }
}

function readUrl({ value, source }: Setting): string {
  if (!value.trim()) fail("configuration", `${source} is empty.`);
  const url = checked(() => readBaseUrl(value, true), source);
  // People copy the console's address from their browser, but the API is never under it.
  if (new URL(url).pathname === "/console")
    fail("configuration", `${source} is the console's address. Leave out /console.`);
  return url;
}

function readProfileName({ value, source }: Setting): string {
  if (/^[\p{L}\p{N}][\p{L}\p{N}_.@-]{0,63}$/u.test(value.trim())) return value.trim();
  return fail("configuration", `${source} must be a name of up to 64 letters, digits and _ . @ -`);
}

function credentialIn({ apiKey, token }: Variables): Target["credential"] {
  if (apiKey && token) fail("configuration", `${apiKey.source} and ${token.source} are both set. Unset one.`);
  const given = apiKey ?? token;
  if (!given) return undefined;
  const secret = checked(() => readSecret(given.source, given.value));
  // The kind only picks the header, and every token goes in the same one.
  return { kind: apiKey ? "api_key" : "login", secret, variable: given.source };
}

function fromFlag(source: string, value: string | undefined): Setting | undefined {
  return value === undefined ? undefined : { value, source };
}

/** Flags, then the environment, then the stored profile, then the local server. */
export async function findTarget(flags: TargetFlags): Promise<Target> {
  const variables = await readVariables(flags.dotenv);
  const named = fromFlag("--profile", flags.profile) ?? variables.profile;
  const profile = named ? readProfileName(named) : DEFAULT_PROFILE;
  const path = credentialsPath(variables.configDir?.value);

  // `--profile` is a flag too, so what it names comes before the environment.
  const byFlag = flags.profile !== undefined;
  const given = byFlag ? undefined : credentialIn(variables);
  const urlFlag = fromFlag("--url", flags.url);
  // With both a URL and a credential given, the file is not read, so a damaged one cannot stop the job.
  const stored = given && (urlFlag ?? variables.url) ? undefined : readProfiles(path).get(profile);
  const storedUrl = stored && { value: stored.url, source: `The url of profile "${profile}" in ${path}` };
  const setting = urlFlag ?? (byFlag ? (storedUrl ?? variables.url) : (variables.url ?? storedUrl));
  const url = setting ? readUrl(setting) : DEFAULT_URL;

  const credentials = stored?.credentials ?? {};
  const { protocol, hostname } = new URL(url);
  // A stored credential means that the user passed --allow-insecure-http when logging in to this server.
  const wasAllowed = url in credentials;
  if (protocol === "http:" && !isLoopback(hostname) && !flags.allowInsecureHttp && !wasAllowed) {
    fail(
      "configuration",
      `${url} is plain HTTP, which exposes the credential. Use https, or pass --allow-insecure-http.`,
    );
  }
  const own = credentials[url];
  return {
    url,
    profile,
    path,
    credential: given ?? (own && { kind: own.kind, secret: own.secret }),
    failedCredential: byFlag || given ? undefined : variables.failedCredential,
    otherUrls: Object.keys(credentials).filter((other) => other !== url),
    isUsualUrl: url === (stored?.url ?? DEFAULT_URL),
  };
}

/** The command that logs in to this target. */
export function loginCommand({ url, profile, isUsualUrl }: Target): string {
  const profileFlag = profile === DEFAULT_PROFILE ? "" : ` --profile ${profile}`;
  return `keyward login${profileFlag}${isUsualUrl ? "" : ` --url ${url}`}`;
}
