import { didYouMean } from "../../src/parse/suggest.js";

// The structure of seeds, snapshots and configuration. A problem never quotes the value, which may be a secret.

const NOT_A_FIELD =
  "has something that is not a known field. Check its spelling, put a space after each colon, and quote a value that has a comma";

export type Path = (string | number)[];

/** Returns the value in its clean form, or throws an `InvalidValueError`. */
export type Shape<Value = unknown> = (value: unknown, path: Path) => Value;

type Shapes = Record<string, Shape>;
export type FieldsOf<Given extends Shapes, Needed extends keyof Given> = {
  [Name in Needed]: ReturnType<Given[Name]>;
} & { [Name in keyof Given]?: ReturnType<Given[Name]> };

/** What is wrong, and where. `problem` continues a sentence that starts with the path. */
export class InvalidValueError extends Error {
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

/** An unquoted value that YAML reads as a number, boolean or date. It keeps its source, since `007` may be text. */
export class Unquoted {
  constructor(
    readonly source: string,
    readonly value: unknown,
  ) {}
}

/** A name with nothing after it. YAML reads that as null, but it is often a variable that was not set. */
export const BLANK = Symbol("blank");

export function isNullOrBlank(value: unknown): boolean {
  return value === null || value === BLANK;
}

export function must<Value>(holds: (value: unknown) => boolean, problem: string): Shape<Value> {
  return (value, path) => {
    if (!holds(value)) throw new InvalidValueError(path, problem);
    return value as Value;
  };
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Unquoted);
}

export const mapping = must<Record<string, unknown>>(isMapping, "must be a mapping of names to values");

export function orNull<Value>(shape: Shape<Value>): Shape<Value | null> {
  return (value, path) => (value === null ? null : shape(value, path));
}

export function listOf<Item>(shape: Shape<Item>): Shape<Item[]> {
  return (value, path) => {
    if (!Array.isArray(value)) throw new InvalidValueError(path, "must be a list, such as [a, b]");
    return Array.from(value, (item, at) => shape(item, [...path, at]));
  };
}

export function byName<Item>(shape: Shape<Item>): Shape<Record<string, Item>> {
  return (value, path) =>
    Object.fromEntries(
      Object.entries(mapping(value, path))
        .filter(([, item]) => item !== undefined)
        .map(([name, item]) => [name, shape(item, [...path, name])]),
    );
}

function unknownField(path: Path, name: string, value: unknown, known: string[]): InvalidValueError {
  // In YAML, `{ password:hunter2 }` and `{ password: hunter,2 }` each turn some of a secret into a name.
  const suggestion = didYouMean(name, known);
  return (isNullOrBlank(value) && !suggestion) || !/^[\w-]+$/.test(name)
    ? new InvalidValueError([...path, name], NOT_A_FIELD, path)
    : new InvalidValueError([...path, name], `is not a known field${suggestion}`);
}

/** An object with no fields but these. Names are compared after `fold`. */
export function fields<Given extends Shapes, Needed extends keyof Given & string>(
  shapes: Given,
  required: readonly Needed[],
  fold = (name: string) => name,
): Shape<FieldsOf<Given, Needed>> {
  const known = new Map(Object.entries(shapes).map(([name, shape]) => [fold(name), { name, shape }]));
  return (value, path) => {
    const clean: Record<string, unknown> = {};
    for (const [spelling, item] of Object.entries(mapping(value, path))) {
      const field = known.get(fold(spelling));
      if (!field) throw unknownField(path, spelling, item, Object.keys(shapes));
      if (item === undefined) continue;
      if (field.name in clean) throw new InvalidValueError([...path, spelling], `repeats ${field.name}`);
      clean[field.name] = field.shape(item, [...path, spelling]);
    }
    const missing = required.find((name) => clean[name] === undefined);
    if (missing) throw new InvalidValueError([...path, missing], "is required");
    return clean as FieldsOf<Given, Needed>;
  };
}

/** Looked at before anything else, because a newer format may differ in any other way. */
export function checkVersion(version: unknown, newest: number): number {
  const readable = newest === 1 ? "1" : `1 to ${newest}`;
  if (typeof version === "number" && version > newest)
    throw new InvalidValueError(
      ["version"],
      `is ${version}, and this Keyward reads version ${readable}; upgrade it`,
    );
  if (!Number.isInteger(version) || (version as number) < 1)
    throw new InvalidValueError(["version"], `must be ${readable}`);
  return version as number;
}
