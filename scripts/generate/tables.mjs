const rows = (entries) =>
  entries.map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)},`).join("\n");

export function operationsModule(operations) {
  const entries = operations.map(({ id, body, query, ...rest }) => [
    id,
    { ...rest, query: Object.fromEntries(query.map(({ name, schema }) => [name, schema.type])) },
  ]);
  return `import type { OperationSpec } from "../http/operation-spec.js";

export const operations = {
${rows(entries)}
} as const satisfies Record<string, OperationSpec>;
`;
}

export function scopesModule(spec) {
  const entries = Object.entries(spec.components.schemas.Scope["x-scopes"]).map(
    ([name, { role, read_only, session }]) => [name, { role, readOnly: read_only, session }],
  );
  return `export const builtInScopes = {\n${rows(entries)}\n} as const;\n`;
}

export function documentModule(spec) {
  return `export const documentJson: string = ${JSON.stringify(JSON.stringify(spec))};\n`;
}
