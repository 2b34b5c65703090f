import openapiTS, { astToString } from "openapi-typescript";
import ts from "typescript";

/** Schemas that only describe the wire's wrapping, that the SDK widens itself, or that are for OAuth's clients. */
const NOT_MODELS = /^(Scope|Error|Envelope|ListEnvelope|OAuth\w+)$/;
const SCOPE_IMPORT = 'import type { Scope } from "../scopes.js";\n\n';

/** A copy in which a field that only refers to a schema has that schema's description. */
function described(spec) {
  return JSON.parse(JSON.stringify(spec), (name, value) => {
    for (const field of name === "properties" ? Object.values(value) : []) {
      if (field.$ref) field.description ??= spec.components.schemas[field.$ref.split("/").at(-1)].description;
    }
    return value;
  });
}

function typesOf(spec) {
  return openapiTS(described(spec), {
    // On the wire a scope is any string. In TypeScript it is a union that hosts extend.
    transform: (schema) => (schema["x-scopes"] ? ts.factory.createTypeReferenceNode("Scope") : undefined),
  });
}

function print(ast) {
  // An example of a field is a value, not code, and would be rendered as a broken snippet.
  return astToString(ast)
    .replace(/^\s*\* @example [\s\S]*?(?=\n\s*\*\/)/gm, "")
    .replace(/@description /g, "")
    .replace(/^\s*\* (@enum.*|@constant|Format: .*)\n/gm, "")
    .replace(/\n\n(\s*\*\/)/g, "\n$1")
    .replace(/\/\*\*\n\s*\* (.*)\n\s*\*\//g, "/** $1 */");
}

export async function schemaModule(spec) {
  return SCOPE_IMPORT + print(await typesOf(spec));
}

/** Each schema as a type of its own, which editors and the reference show by name and field. */
export async function modelsModule(spec) {
  const { schemas } = spec.components;
  const named = (nodes, name) => nodes.find((node) => node.name?.text === name);
  const members = named(named(await typesOf(spec), "components").members, "schemas").type.members;
  const models = members
    .filter(({ name }) => !NOT_MODELS.test(name.text))
    .map(({ name, type }) => {
      const code = print(type)
        .trim()
        .replace(/components\["schemas"\]\["(\w+)"\]/g, "$1");
      return `/** ${schemas[name.text].description} */\nexport type ${name.text} = ${code};\n`;
    });
  return SCOPE_IMPORT + models.join("\n");
}
