import { findWord } from "../../../src/parse/words.js";
import type { Scope } from "../../../src/scopes.js";
import { ROLES } from "../../core/access/roles.js";
import type { Core } from "../../core/context.js";
import { MAX_CREDITS } from "../../core/credits/cost.js";
import {
  anyJson,
  entry,
  flag,
  formatVersion,
  instant,
  oneOf,
  oneOrMore,
  orBlank,
  text,
  textLike,
  trimmed,
  wholeNumber,
} from "../../input/lenient.js";
import {
  byName,
  InvalidValueError,
  isMapping,
  listOf,
  mapping,
  orNull,
  type Shape,
} from "../../input/shape.js";
import type { Seed } from "./seed.js";

const MAX_FILE_ENTRIES = 50_000;

const id = trimmed(
  textLike(/^(?!(review|robots)$)\w[\w.:-]{0,99}$/, "must be 1 to 100 letters, digits and _ . : -"),
);
const name = orBlank(textLike(/^(?=.*\S)[^\0]{1,200}$/su, "must be text of 1 to 200 characters"));
const secret = trimmed(
  textLike(
    /^(?!.*["'`])[!-~]{1,4096}$/,
    "must be printable ASCII with no spaces or quotes, so that it can travel in a header",
  ),
);
const description = orBlank(text);
const expires_at = orNull(instant);
const version = formatVersion(1);
const amount = wholeNumber(0, MAX_CREDITS);

const REFILLS = new Map([
  ["daily", "day"],
  ["monthly", "month"],
  ["never", null],
]);
const refill: Shape = (value, path) => {
  const synonym = REFILLS.get(String(value).toLowerCase());
  return orNull(oneOf(["day", "month"]))(synonym === undefined ? value : synonym, path);
};
const credits: Shape = (value, path) =>
  isMapping(value) ? entry({ limit: amount, refill }, ["limit"])(value, path) : amount(value, path);

const metadata: Shape = (value, path) => {
  const texts = byName(textLike(/^[^\0]*$/, "must be text"))(value, path);
  if (Object.keys(texts).length > 20) throw new InvalidValueError(path, "must have 20 entries at most");
  return texts;
};

function scopesIn({ scopes }: Core): Shape<Scope[]> {
  return oneOrMore((value, path) => {
    const typed = text(value, path).trim();
    const scope = scopes.get(typed) ? (typed as Scope) : findWord(typed, scopes.ofRole("owner"));
    if (!scope) throw new InvalidValueError(path, scopes.explainUnknown(typed));
    return scope;
  }, /[\s,;]+/);
}

function notEmpty<Item>(list: Shape<Item[]>): Shape<Item[]> {
  return (value, path) => {
    const items = list(value, path);
    if (items.length === 0) throw new InvalidValueError(path, "must not be empty");
    return items;
  };
}

function tenantsIn(core: Core, maxEntries: number): Shape {
  let count = 0;
  /** In YAML, `name:` with nothing after it is null, and means an entry with every default. */
  const entries = (shape: Shape) =>
    orNull(
      byName((value, path) => {
        if (++count > maxEntries)
          throw new InvalidValueError(path, "is past the limit of 50,000 entries in a file");
        return shape(value ?? {}, path);
      }),
    );

  const user = entry({
    id,
    email: textLike(/^\s*[^\s@]+@[^\s@]+\s*$/, "must be an email address"),
    password: textLike(/./s, "must be text, and not empty"),
    role: oneOf(ROLES),
    display_name: name,
    token: secret,
    apiKey: secret,
  });
  const key = entry(
    {
      id,
      name,
      kind: oneOf(["standard", "service"]),
      scopes: notEmpty(scopesIn(core)),
      datasets: oneOrMore(text),
      secret,
      expires_at,
      revoked: flag,
      suspended: flag,
      credits: orNull(credits),
      requests_per_minute: orNull(wholeNumber(1)),
      metadata: orBlank(metadata),
    },
    ["scopes"],
  );
  const robot = entry({
    id,
    role: oneOf(["viewer", "member"]),
    display_name: name,
    description,
    token: secret,
    expires_at,
  });
  return entries(
    entry({
      id,
      name,
      tier: oneOf([...core.tiers.keys()]),
      suspended: flag,
      key_policy: entry({ require_expiry: flag, max_lifetime_days: orNull(wholeNumber(1, 36_500)) }),
      users: entries(user),
      datasets: entries(entry({ id, name, description })),
      keys: entries(key),
      robots: entries(robot),
    }),
  );
}

function routeIn(core: Core): Shape {
  return entry(
    {
      pattern: text,
      scopes: scopesIn(core),
      role: oneOf(ROLES),
      accept: notEmpty(oneOrMore(oneOf(["login", "api_key", "session", "robot"]), /[\s,;]+/)),
      tenant: text,
      dataset: text,
      cost: amount,
      resource: trimmed(text),
      optional: flag,
      idempotent: flag,
      status: wholeNumber(200, 599),
      body: anyJson,
    },
    ["pattern"],
  );
}

/** Reads each value by itself. What depends on other values is checked as the seed is planted. */
export function readSeed(core: Core, given: unknown, isFile: boolean): Seed {
  version(mapping(given, []).version ?? 1, ["version"]);
  const tenants = tenantsIn(core, isFile ? MAX_FILE_ENTRIES : Infinity);
  const seed = entry({ version, tenants, routes: orNull(listOf(routeIn(core))) }, ["tenants"])(given, []);
  if (isFile && !seed.version)
    throw new InvalidValueError(["version"], "is required in a file; add version: 1");
  return seed as Seed;
}
