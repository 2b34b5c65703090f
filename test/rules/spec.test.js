// Slips in openapi.yaml that would compile, and then switch a check off without a word.
import { expect, test } from "vitest";
import { follow, operations } from "../support/spec.js";

const idsOf = (matches) =>
  operations
    .filter(matches)
    .map(({ operationId }) => operationId)
    .sort();

test("an operation on a dataset requires that dataset, by the name in its path", () => {
  const isUnchecked = ({ path, "x-requirement": { dataset } }) =>
    dataset === undefined ? path.startsWith("/v1/datasets/{") : !path.includes(`{${dataset}}`);
  expect(idsOf(isUnchecked)).toEqual([]);
});

test("every authenticated POST takes an Idempotency-Key, but for those that are safe to repeat", () => {
  const lacksKey = ({ method, parameters = [], "x-requirement": { credential } }) =>
    method === "POST" &&
    credential !== "none" &&
    !parameters.some((parameter) => follow(parameter).name === "Idempotency-Key");
  expect(idsOf(lacksKey)).toEqual([
    "createOAuthToken",
    "introspectOAuthToken",
    "logout",
    "refreshAccessToken",
    "revokeOAuthToken",
    "settleCharge",
  ]);
});

test("every JSON body is a named schema that refuses unknown fields, so that it gets a validator", () => {
  const isLoose = ({ requestBody }) => {
    const schema = requestBody?.content["application/json"]?.schema;
    return schema && !(schema.$ref && follow(schema).additionalProperties === false);
  };
  expect(idsOf(isLoose)).toEqual([]);
});

test("only the gateway's and OAuth's operations are left to read their own credential and input", () => {
  const isOwn = (operation) => operation["x-requirement"].credential === "own";
  const takesForm = ({ requestBody }) => requestBody && !requestBody.content["application/json"];
  const isOAuth = ({ tags }) => tags.includes("OAuth");
  expect(idsOf((operation) => isOwn(operation) && !isOAuth(operation))).toEqual(["checkCredential"]);
  expect(idsOf((operation) => takesForm(operation) && !isOwn(operation))).toEqual([]);
});

test("every number that a caller sends is whole and bounded, so that sums of them stay exact", () => {
  function looseNumbers(node, name) {
    const { type, minimum, maximum, properties = {} } = follow(node);
    const types = [type].flat();
    const isLoose =
      types.includes("number") || (types.includes("integer") && !(minimum >= 0 && maximum <= 1e12));
    return isLoose
      ? [name]
      : Object.entries(properties).flatMap(([field, part]) => looseNumbers(part, field));
  }
  const loose = operations.flatMap(({ operationId, requestBody, parameters = [] }) =>
    [...Object.values(requestBody?.content ?? {}), ...parameters.map(follow)]
      .flatMap(({ schema, name }) => looseNumbers(schema, name))
      .map((name) => `${operationId}: ${name}`),
  );
  expect(loose).toEqual([]);
});
