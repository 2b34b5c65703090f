import openapiTS, { astToString } from "openapi-typescript";
import ts from "typescript";

/** Schemas that only describe the wire's wrapping, or that the SDK widens itself. */
const NOT_MODELS = new Set(["Scope", "Error", "Envelope", "ListEnvelope"]);

export async function schemaModule(spec) {
  const ast = await openapiTS(structuredClone(spec), {
    // On the wire a scope is any string. In TypeScript it is a union that hosts extend.
    transform: (schema) => (schema["x-scopes"] ? ts.factory.createTypeReferenceNode("Scope") : undefined),
  });
  // An example of a field is a value, not code, and would be rendered as a broken snippet.
  const code = astToString(ast)
    .replace(/^\s*\* @example [\s\S]*?(?=\n\s*\*\/)/gm, "")
    .replace(/@description /g, "")
    .replace(/^\s*\* (@enum.*|@constant|Format: .*)\n/gm, "")
    .replace(/\n\n(\s*\*\/)/g, "\n$1");
  return `import type { Scope } from "../scopes.js";\n\n${code}`;
}

export function modelsModule(spec) {
  const { schemas } = spec.components;
  const scopes = Object.keys(schemas.Scope["x-scopes"]).map((scope) => JSON.stringify(scope));
  const models = Object.entries(schemas)
    .filter(([name]) => !NOT_MODELS.has(name))
    .map(
      ([name, { description }]) =>
        `/** ${description} */\nexport type ${name} = components["schemas"]["${name}"];\n`,
    );
  return `import type { components } from "./schema.js";

/** The scopes that every server knows. */
export type BuiltInScope = ${scopes.join(" | ")};

${models.join("\n")}`;
}
