// Values made from the spec's schemas: those that fit, and those with one thing changed.
import fc from "fast-check";
import { follow } from "../support/spec.js";

const AWKWARD_TEXT = [
  "",
  " ",
  "\0",
  "a\0b",
  "\ud800",
  "a\r\nX-Injected: 1",
  "' OR 1=1 --",
  "<script>",
  "{a,b}",
  "\\",
  "%",
  "..",
  "__proto__",
  "constructor",
  "toString",
  "🔑".repeat(200),
  "x".repeat(5000),
  "2030-02-31T00:00:00Z",
  "2031-01-01",
  "0000-01-01T00:00:00+23:59",
  "9999-12-31T23:59:59-23:59",
];

export const awkwardText = fc.oneof(fc.constantFrom(...AWKWARD_TEXT), fc.string({ unit: "binary" }));

const awkwardValue = fc.oneof(
  awkwardText,
  fc.constantFrom(null, true, 0, -1, 0.5, 2 ** 31, 1e300, [], {}, [null], [[]]),
  fc.array(awkwardText, { minLength: 1, maxLength: 2 }),
  fc.jsonValue({ maxDepth: 2 }),
);

function text({ format, pattern, minLength = 0, maxLength = 40, "x-scopes": scopes }) {
  if (scopes) return fc.constantFrom(...Object.keys(scopes));
  if (format === "date-time") {
    const range = { min: new Date("2029-06-01"), max: new Date("2040-01-01"), noInvalidDate: true };
    return fc.date(range).map((date) => date.toISOString());
  }
  if (pattern?.includes("@")) return fc.emailAddress().filter((email) => email.length <= maxLength);
  return fc
    .oneof(fc.string({ unit: "binary", minLength, maxLength }), fc.constant("é".repeat(maxLength)))
    .filter((value) => new RegExp(pattern ?? "").test(value));
}

/** `known` has real values by field name, for what chance would never hit, such as a dataset's id. */
export function fitting(node, known) {
  const schema = follow(node);
  if (schema.enum) return fc.constantFrom(...schema.enum);
  const field = ([name, part]) => [
    name,
    name in known ? fc.oneof(fc.constant(known[name]), fitting(part, known)) : fitting(part, known),
  ];
  const byType = {
    null: () => fc.constant(null),
    boolean: () => fc.boolean(),
    integer: () => fc.integer({ min: schema.minimum, max: schema.maximum }),
    string: () => text(schema),
    array: () => fc.array(fitting(schema.items, known), { minLength: schema.minItems, maxLength: 3 }),
    object: () =>
      !schema.properties
        ? fc.dictionary(awkwardText, fitting(schema.additionalProperties, known), { maxKeys: 3 })
        : fc.record(Object.fromEntries(Object.entries(schema.properties).map(field)), {
            requiredKeys: schema.required ?? [],
          }),
  };
  return fc.oneof(...[schema.type].flat().map((type) => byType[type]()));
}

/** Just past each limit that a schema states. */
function pastLimits(node) {
  const { maxLength, minLength, maxItems, maxProperties, minimum, maximum } = follow(node);
  return [
    maxLength && "x".repeat(maxLength + 1),
    minLength && "x".repeat(minLength - 1),
    maxItems && Array(maxItems + 1).fill("datasets:read"),
    maxProperties && { ...Array(maxProperties + 1).fill("x") },
    minimum === undefined ? undefined : minimum - 1,
    maximum && maximum + 1,
  ].filter((value) => value !== undefined);
}

/** A fitting object with one `field` dropped, replaced or added. It may happen to fit still. */
export function mutated(node, known) {
  const fields = Object.entries(follow(node).properties);
  const change = fc.oneof(
    ...fields.map(([name, part]) =>
      fc.tuple(fc.constant(name), fc.oneof(awkwardValue, fc.constantFrom(undefined, ...pastLimits(part)))),
    ),
    fc.tuple(fc.constantFrom("extra", "tenant_id", "__proto__", "constructor"), awkwardValue),
  );
  return fc.tuple(fitting(node, known), change).map(([whole, [field, value]]) => ({
    field,
    value: Object.fromEntries([...Object.entries(whole), [field, value]]),
  }));
}
