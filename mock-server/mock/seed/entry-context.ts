import type { Write } from "../../core/context.js";
import { newSecret, type Prefixes } from "../../core/secrets.js";
import { InvalidValueError, type Path } from "../../input/shape.js";
import type { Instant } from "../clock.js";

/** Where an entry is in the seed, and the unique values that earlier entries have taken. */
export interface EntryContext {
  write: Write;
  path: Path;
  name: string;
  /** From a value that must be unique to the path that has it. */
  taken: Map<string, Path>;
}

export async function insertEach<Entry, Fixture>(
  parent: EntryContext,
  group: string,
  entries: Record<string, Entry> | undefined,
  insert: (context: EntryContext, entry: Entry) => Promise<Fixture>,
): Promise<Record<string, Fixture>> {
  const fixtures: [string, Fixture][] = [];
  for (const [name, entry] of Object.entries(entries ?? {})) {
    fixtures.push([
      name,
      await insert({ ...parent, path: [...parent.path, group, name], name }, entry ?? ({} as Entry)),
    ]);
  }
  return Object.fromEntries(fixtures);
}

export function claimUnique<Value extends string | undefined>(
  { taken, path }: EntryContext,
  field: string,
  value: Value,
  kind = field,
): Value {
  if (value === undefined) return value;
  const first = taken.get(`${kind}:${value}`);
  if (first)
    throw new InvalidValueError(
      [...path, field],
      `is the same as ${first.join(".")}, and there can be only one`,
    );
  taken.set(`${kind}:${value}`, [...path, field]);
  return value;
}

export function secretFor(
  context: EntryContext,
  field: string,
  pinned: string | undefined,
  kind: keyof Prefixes,
): string {
  return claimUnique(context, field, pinned, "secret") ?? newSecret(context.write.core, kind);
}

/** Reading the seed has turned every time into milliseconds. */
export function expiry(time: Instant | null | undefined): number | null {
  return (time ?? null) as number | null;
}
