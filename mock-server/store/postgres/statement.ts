/** Without `values`, the text may be a script of several statements. */
export interface Statement {
  text: string;
  values?: readonly unknown[];
}

/** Runs a statement. Each selects one column, of JSON or a named record, and this gives its value in every row. */
export type Run = <Value>(text: string, values?: readonly unknown[]) => Promise<Value[]>;

/** PostgreSQL refuses a NUL, and the driver would send half a surrogate pair as U+FFFD. No row holds either. */
export function isStorable(value: unknown): boolean {
  return typeof value === "string" ? !/[\0\p{Surrogate}]/u.test(value) : value !== undefined;
}

/** A parameter as text. An array becomes one of PostgreSQL's, and any other object JSON. */
export function toParameter(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  if (Array.isArray(value)) return `{${value.map(toElement).join(",")}}`;
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

function toElement(value: unknown): string {
  const text = toParameter(value);
  return text === null ? "NULL" : quoteIfNeeded(text, /[{},"\\\s]|^(null)?$/i);
}

/** Arrays and records quote alike, and differ in what needs it. */
export function quoteIfNeeded(text: string, special: RegExp): string {
  return special.test(text) ? `"${text.replace(/["\\]/g, "\\$&")}"` : text;
}
