/** With a name, a statement is planned once for each connection. Without one, for the values at hand. */
export interface Statement {
  name?: string;
  text: string;
}

/** Runs a statement. Each selects one column, of JSON, and this gives its value in every row. */
export type Run = <Value>(statement: Statement, values?: unknown[]) => Promise<Value[]>;

const byText = new Map<string, Statement>();

/** `text` must be one of a bounded set, so it never holds a value. */
export function prepared(text: string): Statement {
  let statement = byText.get(text);
  if (!statement) {
    statement = { name: `keyward_${byText.size}`, text };
    byText.set(text, statement);
  }
  return statement;
}

/** PostgreSQL refuses a NUL, and the driver would send half a surrogate pair as U+FFFD. No row holds either. */
export function isStorable(value: unknown): boolean {
  return typeof value === "string" ? !/[\0\p{Surrogate}]/u.test(value) : value !== undefined;
}
