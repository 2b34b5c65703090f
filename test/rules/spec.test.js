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
  expect(idsOf(lacksKey)).toEqual(["logout", "refreshAccessToken", "verifyCredential"]);
});

test("every body is a named schema that refuses unknown fields, so that it gets a validator", () => {
  const isLoose = ({ requestBody }) => {
    const schema = requestBody?.content["application/json"].schema;
    return schema && !(schema.$ref && follow(schema).additionalProperties === false);
  };
  expect(idsOf(isLoose)).toEqual([]);
});
