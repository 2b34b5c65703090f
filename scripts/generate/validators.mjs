import { Ajv2020 } from "ajv/dist/2020.js";
import standalone from "ajv/dist/standalone/index.js";
import { build } from "esbuild";

/** Compiles validators ahead of time: Ajv at run time is slow to start and needs `eval`. */
export async function validatorsModule(spec, operations) {
  // Times are checked by the backend, which can say why one is wrong.
  const ajv = new Ajv2020({
    code: { source: true, esm: true },
    allErrors: true,
    strict: false,
    validateFormats: false,
  });
  const exported = {};
  const add = (name, schema) => {
    ajv.addSchema(inline(schema, spec.components.schemas), name);
    exported[name] = name;
  };
  for (const { id, body, query } of operations) {
    if (body) add(`${id}Body`, { $ref: body });
    if (query.length === 0) continue;
    const properties = Object.fromEntries(query.map(({ name, schema }) => [name, schema]));
    add(`${id}Query`, { type: "object", properties, additionalProperties: false });
  }

  const table = (suffix) =>
    Object.keys(exported)
      .filter((name) => name.endsWith(suffix))
      .map((name) => `${name.slice(0, -suffix.length)}: ${name}`);
  const code = standalone(ajv, exported).replaceAll("export const", "const");
  // Ajv's output calls `require` for its helpers, so it is bundled.
  const { outputFiles } = await build({
    stdin: {
      contents: `${code}\nexport const compiled = { body: {${table("Body")}}, query: {${table("Query")}} };`,
      resolveDir: process.cwd(),
    },
    bundle: true,
    // The output names each bundled file, and must be the same wherever node_modules really is.
    preserveSymlinks: true,
    format: "esm",
    minifySyntax: true,
    minifyWhitespace: true,
    write: false,
  });
  return `// @ts-nocheck
import type { Validators } from "../operation-spec.js";

${outputFiles[0].text.replace(/export\s*\{\s*compiled\s*\};?/, "")}
export const validators: Validators = compiled;
`;
}

/** Follows references and drops prose, which the compiled code would otherwise carry. */
function inline(schema, schemas) {
  if (schema.$ref) return inline(schemas[schema.$ref.split("/").at(-1)], schemas);
  const { description, examples, "x-scopes": scopes, properties, items, ...rules } = schema;
  if (items) rules.items = inline(items, schemas);
  if (properties) {
    rules.properties = Object.fromEntries(
      Object.entries(properties).map(([name, field]) => [name, inline(field, schemas)]),
    );
  }
  return rules;
}
