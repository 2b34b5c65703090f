import { ConfigurationError } from "../../src/errors/errors.js";
import { type BackendOptions, createCore, readCors } from "../backend/options.js";
import { DEFAULT_TIERS } from "../core/access/budget.js";
import { ROLES } from "../core/access/roles.js";
import { DEFAULT_PREFIXES } from "../core/secrets.js";
import { readAddress } from "../http/address.js";
import { readDocument } from "../input/document.js";
import {
  entry,
  flag,
  foldName,
  formatVersion,
  oneOf,
  oneOrMore,
  orBlank,
  text,
  trimmed,
  wholeNumber,
} from "../input/lenient.js";
import { byName, InvalidValueError, mapping, type Path, type Shape } from "../input/shape.js";
import { inFile } from "./files.js";

/** The options of a backend that a file may set. */
export type Config = Pick<
  BackendOptions,
  | "scopes"
  | "tiers"
  | "defaultTier"
  | "prefixes"
  | "openSignup"
  | "quotas"
  | "retention"
  | "publicUrl"
  | "basePath"
> & { cors?: string[] };

/** By folded name, what belongs in the environment. */
const SECRETS: Record<string, string> = {
  previoussigningkey: "KEYWARD_PREVIOUS_SIGNING_KEY",
  signingkey: "KEYWARD_SIGNING_KEY",
  databaseurl: "KEYWARD_DATABASE_URL",
  controltoken: "KEYWARD_CONTROL_TOKEN",
};

const word = trimmed(text);

/** Holds one value to the backend's own rule for it, so that a complaint gets that value's line. */
function heldTo<Value>(shape: Shape<Value>, rule: (value: Value, name: string) => unknown): Shape<Value> {
  return (given, path) => {
    const value = shape(given, path);
    try {
      rule(value, String(path.at(-1)));
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      throw new InvalidValueError(
        path,
        `is refused. ${error.message.replace(/^(publicUrl|basePath)/, String(path[0]))}`,
      );
    }
    return value;
  };
}

const scope = heldTo(
  (value, path) => {
    const { read_only, ...rest } = entry({ role: oneOf(ROLES), read_only: flag, session: flag }, ["role"])(
      value ?? {},
      path,
    );
    return { ...rest, readOnly: read_only };
  },
  (definition, name) => createCore({ scopes: { [name]: definition } }),
);
const prefix = heldTo(word, (value, kind) => createCore({ prefixes: { [kind.toLowerCase()]: value } }));
const origin = heldTo(word, (value) => readCors([value]));
const limit = orBlank(wholeNumber(0));
const quota = entry({ keys: limit, robots: limit, datasets: limit, sessions: limit });
const days = orBlank(wholeNumber(1, 36_500));

/** Takes `Pro` for the `pro` that is built in, so that its limit changes and no twin is made. */
const tiers: Shape<Record<string, number>> = (value, path) =>
  renamed(byName(wholeNumber(1))(value, path), path, (name) =>
    Object.hasOwn(DEFAULT_TIERS, name.toLowerCase()) ? name.toLowerCase() : name,
  );

function renamed<Item>(items: Record<string, Item>, path: Path, rename: (name: string) => string) {
  const result = new Map<string, Item>();
  for (const [typed, item] of Object.entries(items)) {
    const name = rename(typed);
    if (result.has(name)) throw new InvalidValueError([...path, typed], `repeats ${name}`);
    result.set(name, item);
  }
  return Object.fromEntries(result);
}

const file = entry(
  {
    version: formatVersion(1),
    scopes: orBlank(byName(scope)),
    tiers: orBlank(tiers),
    default_tier: orBlank(word),
    prefixes: orBlank(entry(Object.fromEntries(Object.keys(DEFAULT_PREFIXES).map((kind) => [kind, prefix])))),
    open_signup: orBlank(flag),
    cors: orBlank(oneOrMore(origin, /[\s,]+/)),
    public_url: orBlank(heldTo(word, (publicUrl) => readAddress({ publicUrl }))),
    base_path: orBlank(heldTo(word, (basePath) => readAddress({ basePath }))),
    quotas: orBlank(byName((value, path) => quota(value ?? {}, path))),
    retention: orBlank(entry({ audit_days: days, dead_key_days: days })),
  },
  ["version"],
);

function readConfig(value: unknown): Config {
  for (const [name, item] of Object.entries(mapping(value, []))) {
    // A newer format may differ in any other way, so its version is the first thing to say.
    if (foldName(name) === "version") formatVersion(1)(item, [name]);
    const variable = Object.entries(SECRETS).find(([secret]) => foldName(name).endsWith(secret))?.[1];
    if (variable)
      throw new InvalidValueError([name], `is a secret, so it has no place in this file; set ${variable}`);
  }
  const given = file(value, []);
  const tier = oneOf(Object.keys({ ...DEFAULT_TIERS, ...given.tiers }));
  return {
    scopes: given.scopes,
    tiers: given.tiers,
    defaultTier: given.default_tier === undefined ? undefined : tier(given.default_tier, ["default_tier"]),
    prefixes: given.prefixes,
    openSignup: given.open_signup,
    cors: given.cors,
    publicUrl: given.public_url,
    basePath: given.base_path,
    quotas: given.quotas && renamed(given.quotas, ["quotas"], (name) => tier(name, ["quotas", name])),
    retention: given.retention && {
      auditDays: given.retention.audit_days,
      deadKeyDays: given.retention.dead_key_days,
    },
  };
}

export function loadConfig(path: string): Promise<Config> {
  return inFile(path, (bytes) => readDocument("The configuration", bytes, readConfig));
}
