import { didYouMean } from "../core/suggest.js";

// Checks for seeds and snapshots. A problem never quotes the value, which may be a secret.

const NOT_A_FIELD =
  "has something that is not a known field. Check its spelling, put a space after each colon, and quote a value that has a comma";

export type Path = (string | number)[];
export type Check = (value: unknown, path: Path) => void;

/** What is wrong, and where. `problem` continues a sentence that starts with the path. */
export class ShapeFault extends Error {
  constructor(
    readonly path: Path,
    problem: string,
    /** As much of the path as is safe to show. */
    shown = path,
  ) {
    const where = shown
      .map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`))
      .join("")
      .replace(/^\./, "");
    super(`${where || "the top level"} ${problem}${/[.?]$/.test(problem) ? "" : "."}`);
  }
}

export function must(holds: (value: unknown) => boolean, problem: string): Check {
  return (value, path) => {
    if (!holds(value)) throw new ShapeFault(path, problem);
  };
}

export function textLike(pattern: RegExp, problem: string): Check {
  return must((value) => typeof value === "string" && pattern.test(value), problem);
}

export function oneOf(options: readonly string[]): Check {
  return must((value) => options.includes(value as string), `must be one of ${options.join(", ")}`);
}

export const text = must((value) => typeof value === "string", "must be text");
export const flag = must((value) => typeof value === "boolean", "must be true or false");
export const whole = must(Number.isSafeInteger, "must be a whole number");
export const mapping = must(
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
  "must be a mapping of names to values",
);

export function orNull(check: Check): Check {
  return (value, path) => value === null || check(value, path);
}

export function listOf(check: Check): Check {
  return (value, path) => {
    if (!Array.isArray(value)) throw new ShapeFault(path, "must be a list, such as [a, b]");
    for (const [at, item] of value.entries()) check(item, [...path, at]);
  };
}

export function byName(check: Check): Check {
  return (value, path) => {
    mapping(value, path);
    for (const [name, item] of Object.entries(value as object)) check(item, [...path, name]);
  };
}

function unknownField(path: Path, name: string, value: unknown, known: string[]): ShapeFault {
  // In YAML, `{ password:hunter2 }` and `{ password: hunter,2 }` each turn some of a secret into a name.
  return value === null || !/^[\w-]+$/.test(name)
    ? new ShapeFault([...path, name], NOT_A_FIELD, path)
    : new ShapeFault([...path, name], `is not a known field${didYouMean(name, known)}`);
}

/** An object with no fields but these. All are required, unless `required` lists which. */
export function fields(checks: Record<string, Check>, required = Object.keys(checks)): Check {
  return (value, path) => {
    mapping(value, path);
    const given = value as Record<string, unknown>;
    for (const [name, item] of Object.entries(given)) {
      if (!Object.hasOwn(checks, name)) throw unknownField(path, name, item, Object.keys(checks));
      if (item !== undefined) checks[name]?.(item, [...path, name]);
    }
    const missing = required.find((name) => given[name] === undefined);
    if (missing) throw new ShapeFault([...path, missing], "is required");
  };
}

/** Looked at before anything else, because a newer format may differ in any other way. */
export function checkVersion(version: unknown): void {
  if (version === 1) return;
  const isNewer = typeof version === "number" && version > 1;
  throw new ShapeFault(
    ["version"],
    isNewer ? `is ${version}, and this Keyward reads version 1; upgrade it` : "must be 1",
  );
}
