import { ROLES } from "../../core/access/roles.js";
import type { Core } from "../../core/context.js";
import { readInstant } from "../clock.js";
import {
  byName,
  type Check,
  checkVersion,
  fields,
  flag,
  listOf,
  mapping,
  must,
  oneOf,
  orNull,
  ShapeFault,
  text,
  textLike,
} from "../shape.js";
import type { Seed } from "./seed.js";

const id = textLike(/^(?!(review|robots)$)\w[\w.:-]{0,99}$/, "must be 1 to 100 letters, digits and _ . : -");
const name = textLike(/^(?=.*\S)[^\0]{1,200}$/su, "must be text of 1 to 200 characters");
const secret = textLike(
  /^(?!.*["'`])[!-~]{1,4096}$/,
  "must be printable ASCII with no spaces or quotes, so that it can travel in a header",
);
const days = must(
  (value) => Number.isInteger(value) && (value as number) > 0 && (value as number) <= 36_500,
  "must be a whole number from 1 to 36500",
);

const instant: Check = (value, path) => {
  const time = readInstant(value);
  if (typeof time !== "number") throw new ShapeFault(path, time.problem);
};

/** In YAML, `name:` with nothing after it is null, and means an entry with every default. */
function entries(checks: Record<string, Check>, required: string[] = []): Check {
  const entry = fields(checks, required);
  return orNull(byName((value, path) => entry(value ?? {}, path)));
}

function scopesIn({ scopes }: Core): Check {
  const known = listOf((scope, path) => {
    text(scope, path);
    if (!scopes.get(scope as string)) throw new ShapeFault(path, scopes.explainUnknown(scope as string));
  });
  return (value, path) => {
    known(value, path);
    if ((value as unknown[]).length === 0) throw new ShapeFault(path, "must not be empty");
  };
}

/** Checks each value by itself. What depends on other values is checked as the seed is planted. */
export function checkSeed(core: Core, seed: unknown): asserts seed is Seed {
  mapping(seed, []);
  const { version = 1 } = seed as { version?: unknown };
  checkVersion(version);
  const tenants = entries({
    id,
    name,
    tier: oneOf([...core.tiers.keys()]),
    key_policy: fields({ require_expiry: flag, max_lifetime_days: orNull(days) }, []),
    users: entries({
      id,
      email: textLike(/^\s*[^\s@]+@[^\s@]+\s*$/, "must be an email address"),
      password: textLike(/./s, "must be text, and not empty"),
      role: oneOf(ROLES),
      display_name: name,
      token: secret,
      apiKey: secret,
    }),
    datasets: entries({ id, name, description: text }),
    keys: entries(
      {
        id,
        name,
        kind: oneOf(["standard", "service"]),
        scopes: scopesIn(core),
        datasets: listOf(text),
        secret,
        expires_at: orNull(instant),
        revoked: flag,
      },
      ["scopes"],
    ),
    robots: entries({
      id,
      role: oneOf(["viewer", "member"]),
      display_name: name,
      description: text,
      token: secret,
      expires_at: orNull(instant),
    }),
  });
  fields({ version: checkVersion, tenants }, ["tenants"])(seed, []);
}
