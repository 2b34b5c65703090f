// `JSON.parse` rounds long numbers and keeps only the last of two members with one name, and on Node 20 its reviver
// cannot see the source text. `itemsOf`, `membersOf` and `textOf` lose neither. They take only valid JSON.

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/.source;
const PUNCTUATION = new RegExp(`${STRING}|[[\\]{},:]`, "g");
const NUMBERS = new RegExp(`${STRING}|(-?\\d[\\d.eE+-]*)`, "g");
const MISTAKES = new RegExp(
  `${STRING}|(,)\\s*[\\]}]|:\\s*-?(NaN|Infinity|undefined|None|True|False)\\b`,
  "g",
);
const WHITESPACE = new RegExp(`(${STRING})|\\s+`, "g");

/** Undefined if it is not JSON. The parser's own error would quote the text, which may hold a secret. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The first of the usual reasons why a text is not JSON, if it has one. */
export function findMistake(text: string): { index: number; problem: string } | undefined {
  for (const { 1: comma, 2: word, index } of text.matchAll(MISTAKES)) {
    if (comma || word)
      return { index, problem: `${word ?? "a comma before a closing bracket"}, which JSON does not allow` };
  }
  return undefined;
}

/** The source of each item of an array. For an object, that of each name and then of its value. */
export function* itemsOf(json: string): Generator<string> {
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of json.matchAll(PUNCTUATION)) {
    if (token === "[" || token === "{") {
      if (++depth === 1) start = index + 1;
    } else if (token[0] !== '"') {
      if (depth === 1) {
        const item = json.slice(start, index).trim();
        if (item) yield item;
        start = index + 1;
      }
      if (token === "]" || token === "}") depth--;
    }
  }
}

/** The name of each member of an object, with the source of its value. */
export function membersOf(json: string): [name: string, source: string][] {
  const items = [...itemsOf(json)];
  return Array.from({ length: items.length / 2 }, (_, at) => [
    JSON.parse(items[2 * at] as string),
    items[2 * at + 1] as string,
  ]);
}

const significantDigits = (number: string) => /[1-9](?:\d*[1-9])?/.exec(number.replace(/\.|e.*/gi, ""))?.[0];

function isChangedByParsing(number: string): boolean {
  const parsed = String(Number(number));
  // From 22 digits on, JavaScript writes an integer with an exponent.
  return /^-?\d{22,}$/.test(number) || significantDigits(parsed) !== significantDigits(number);
}

/** A string's own text, or any other value as compact JSON in which no number is rounded. */
export function textOf(json: string): string {
  if (json.startsWith('"')) return JSON.parse(json);
  for (const [, number] of json.matchAll(NUMBERS)) {
    if (number && isChangedByParsing(number)) return json.replace(WHITESPACE, "$1");
  }
  return JSON.stringify(JSON.parse(json));
}
