const rows = (entries) =>
  entries.map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)},`).join("\n");

export function operationsModule(operations) {
  const entries = operations.map(({ id, body, query, ...rest }) => [
    id,
    { ...rest, query: Object.fromEntries(query.map(({ name, schema }) => [name, schema.type])) },
  ]);
  return `import type { OperationSpec } from "../operation-spec.js";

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

export function builtInScopeModule(spec) {
  const names = Object.keys(spec.components.schemas.Scope["x-scopes"]).map((name) => JSON.stringify(name));
  return `/** The scopes that every server knows. */\nexport type BuiltInScope = ${names.join(" | ")};\n`;
}

/** The values of each named enum, in the spec's order: `KeyKind` becomes `KEY_KINDS`. */
export function enumsModule(spec) {
  return Object.entries(spec.components.schemas)
    .filter(([, schema]) => schema.enum)
    .map(([name, schema]) => {
      const singular = name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toUpperCase();
      const plural = singular + (singular.endsWith("S") ? "ES" : "S");
      return `export const ${plural} = ${JSON.stringify(schema.enum)} as const;\n`;
    })
    .join("");
}
