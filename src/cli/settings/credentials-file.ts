import { mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { PRINCIPAL_KINDS } from "../../generated/enums.js";
import type { PrincipalKind } from "../../index.js";
import { decodeText, whyNotText } from "../../parse/decode-text.js";
import { codeOf, Failure, fail, reasonOf } from "../../terminal/failure.js";
import { followLinks, writePrivateFile } from "../../terminal/write-private.js";
import { withLock } from "./lock.js";

const VERSION = 1;

export interface StoredCredential {
  kind: PrincipalKind;
  secret: string;
  /** The credential's id or, after a password login, the user's email. */
  identity: string;
}

export interface Profile {
  /** The server last logged in to. */
  url: string;
  /** By the URL that each was made for, so there is no way to look one up for another server. */
  credentials: Record<string, StoredCredential>;
}

export type Profiles = Map<string, Profile>;

function platformFolder(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  if (XDG_CONFIG_HOME && isAbsolute(XDG_CONFIG_HOME)) return XDG_CONFIG_HOME;
  if (process.platform === "win32") return APPDATA || join(homedir(), "AppData", "Roaming");
  return join(homedir(), process.platform === "darwin" ? "Library/Application Support" : ".config");
}

export function credentialsPath(configDir: string | undefined): string {
  // No shell has expanded a `~` that comes from a `.env` file.
  const folder = configDir?.replace(/^~(?=$|[\\/])/, () => homedir()) ?? join(platformFolder(), "keyward");
  return resolve(folder, "credentials.json");
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isCredential(value: unknown): boolean {
  if (!isRecord(value) || typeof value.secret !== "string" || typeof value.identity !== "string")
    return false;
  return PRINCIPAL_KINDS.includes(value.kind as PrincipalKind) && /^[!-~]+$/.test(value.secret);
}

function isProfile(value: unknown): value is Profile {
  if (!isRecord(value) || typeof value.url !== "string" || !isRecord(value.credentials)) return false;
  return Object.values(value.credentials).every(isCredential);
}

function readJson(path: string, damaged: (problem: string) => never): unknown {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return {};
    fail("configuration", `Cannot read ${path}: ${reasonOf(error)}. Mend that, or set KEYWARD_CONFIG_DIR.`);
  }
  const text = decodeText(bytes) ?? damaged(`it ${whyNotText(bytes).split(". ")[0]}`);
  try {
    return JSON.parse(text.trim() || "{}");
  } catch {
    // The parser's own message quotes the file, secrets included.
    return damaged("it is not valid JSON");
  }
}

/** A missing or empty file has no profiles. Any other that cannot be understood is refused. */
export function readProfiles(path: string): Profiles {
  const damaged = (problem: string) =>
    fail(
      "configuration",
      `${path} is damaged (${problem}) and was left alone. Mend it, or move it away and run \`keyward login\`.`,
    );
  const file = readJson(path, damaged);
  if (!isRecord(file)) return damaged("it is not a JSON object");
  if (Object.keys(file).length === 0) return new Map();
  if (typeof file.version === "number" && file.version > VERSION) {
    fail(
      "configuration",
      `${path} has version ${file.version}, from a newer keyward, and was left alone. Upgrade keyward, or set KEYWARD_CONFIG_DIR.`,
    );
  }
  if (file.version !== VERSION) return damaged(`its "version" is not ${VERSION}`);
  if (!isRecord(file.profiles)) return damaged('it has no "profiles"');
  return new Map(
    Object.entries(file.profiles).map(([name, profile]) => [
      name,
      isProfile(profile) ? profile : damaged(`profile "${name}" is malformed`),
    ]),
  );
}

/** Reads afresh under a lock, so that what another command stored meanwhile is kept. */
export async function changeProfiles<Result>(
  path: string,
  change: (profiles: Profiles) => Result,
): Promise<Result> {
  try {
    mkdirSync(followLinks(dirname(path)), { recursive: true, mode: 0o700 });
    return await withLock(path, () => {
      const profiles = readProfiles(path);
      const result = change(profiles);
      const file = { version: VERSION, profiles: Object.fromEntries(profiles) };
      writePrivateFile(path, `${JSON.stringify(file, null, 2)}\n`);
      return result;
    });
  } catch (error) {
    if (error instanceof Failure) throw error;
    fail("configuration", `Cannot write ${path}: ${reasonOf(error)}. Mend that, or set KEYWARD_CONFIG_DIR.`);
  }
}
