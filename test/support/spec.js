import { readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { parse } from "yaml";

// Read from the YAML, so that it checks the generated code instead of trusting it.
export const spec = parse(readFileSync(new URL("../../openapi.yaml", import.meta.url), "utf8"));

export function follow(node) {
  return node?.$ref
    ? node.$ref
        .split("/")
        .slice(1)
        .reduce((parent, name) => parent[name], spec)
    : node;
}

/** Every operation, with fixed paths before the patterns that would match them too. */
export const operations = Object.entries(spec.paths)
  .flatMap(([path, item]) =>
    Object.entries(item)
      .filter(([, operation]) => operation.operationId)
      .map(([method, operation]) => ({ ...operation, method: method.toUpperCase(), path })),
  )
  .sort((a, b) => a.path.includes("{") - b.path.includes("{"));

/** A schema with references followed and objects closed, so that an undeclared field fails too. */
function closed(node, isPart = false) {
  const schema = { ...follow(node) };
  if (schema.allOf) schema.allOf = schema.allOf.map((part) => closed(part, true));
  if (schema.oneOf) schema.oneOf = schema.oneOf.map((part) => closed(part));
  if (schema.items) schema.items = closed(schema.items);
  if (schema.properties) {
    schema.properties = Object.fromEntries(
      Object.entries(schema.properties).map(([name, field]) => [name, closed(field)]),
    );
  }
  if (!isPart && (schema.properties || schema.allOf)) schema.unevaluatedProperties = false;
  return schema;
}

const ajv = addFormats(new Ajv2020({ strict: false, allErrors: true }));
const validators = new Map();

function checkBody(schema, body, where) {
  if (!validators.has(schema)) validators.set(schema, ajv.compile(closed(schema)));
  const validate = validators.get(schema);
  if (!validate(body)) throw new Error(`${where} is outside the spec: ${ajv.errorsText(validate.errors)}`);
}

export function operationAt(method, path) {
  const atPath = operations.filter((operation) =>
    new RegExp(`^${operation.path.replace(/\{\w+\}/g, "[^/]+")}$`).test(path),
  );
  return atPath.find((operation) => operation.path === atPath[0].path && operation.method === method);
}

/** Throws unless the spec allows this answer. Returns the id of its operation, if it has one. */
export function checkAnswer(method, path, { status, headers }, text) {
  const where = `The ${status} answer to ${method} ${path}`;
  if (!headers.get("x-request-id")) throw new Error(`${where} has no X-Request-Id.`);
  if (method === "HEAD" || method === "OPTIONS") return undefined;

  const operation = operationAt(method, path);
  if (!operation) {
    if (status !== 404 && status !== 405)
      throw new Error(`${where} comes from a route that is not in the spec.`);
    checkBody(spec.components.schemas.Error, JSON.parse(text), where);
    return undefined;
  }
  const declared = follow(operation.responses[status]);
  if (!declared) throw new Error(`${where} has a status that the spec does not list: ${text}`);
  for (const [name, header] of Object.entries(declared.headers ?? {})) {
    if (follow(header).required && !headers.has(name)) throw new Error(`${where} has no ${name}.`);
  }
  const schema = declared.content?.["application/json"].schema;
  if (schema) checkBody(schema, JSON.parse(text), where);
  else if (text) throw new Error(`${where} must have no body.`);
  return operation.operationId;
}
