import { misconfigured } from "../../src/errors/errors.js";

/** A path in which some parts stand for any text. */
export interface PathPattern {
  /** For a path in its canonical spelling. A name's value is in the group `p0`, `p1` and so on. */
  regexp: RegExp;
  names: string[];
  /**
   * Example paths that exercise all of its wildcards, for `covers`. Empty if it has a custom regular
   * expression.
   */
  samples: string[];
}

/** Fixed text around at most one value. */
interface Segment {
  before: string;
  name?: string;
  /** What the value may be, as a regular expression. */
  value?: string;
  after: string;
}

type Reject = (problem: string) => never;

const ANY_VALUE = "[^/]+";
const MISPLACED_STAR = "may have * only as a whole segment, or at its end after fixed text";
/** `:name` or `{name}`, with the fixed text around it. */
const NAMED = /^(?::(\w+(?:-\w+)*)|([^{]*)\{(\w+)\})(.*)$/;
/** `:name{regexp}`, whose own anchors are dropped. */
const CONSTRAINED = /^:([\w-]+)\{\^?(.+?)\$?\}$/;
/** A regular expression may have a slash in it. */
const SEGMENT = /(?<=\/)(?::[\w-]+\{.+?\}(?=\/|$)|[^/]*)/g;
/** Stands for a value in a sample. No canonical path has it, so only a name or a star can match it. */
const ANY = "\uE000";

/** One spelling for the characters that some clients escape and others do not. */
export function canonical(path: string): string {
  return path.replace(/%[\da-f]{2}|[^\w!$%&'()*+,./:;=@~\p{Cs}-]/giu, (part) =>
    part.startsWith("%") ? part.toUpperCase() : encodeURIComponent(part),
  );
}

/** Reads a route's path. One without names or stars is returned as text. */
export function readPattern(path: string): PathPattern | string {
  if (/^[\w/-]+$/.test(path)) return path;
  const reject: Reject = (problem) => misconfigured(`The path ${JSON.stringify(path)} ${problem}.`);
  const [, head = "", star = ""] = /^(.*?)(\/?\*)?$/s.exec(path) ?? [];
  const segments = (head.match(SEGMENT) ?? []).map((text) => readSegment(text, reject));
  const names = segments.flatMap(({ name }) => name ?? []);
  if (new Set(names).size < names.length) reject("uses one name twice");
  if (star === "*" && segments.at(-1)?.value) reject(MISPLACED_STAR);

  const sample = segments.map(({ before, value, after }) => `/${before}${value ? ANY : ""}${after}`).join("");
  if (!star && !sample.includes(ANY)) return sample;
  const longest = sample + (star === "*" ? ANY : "") + `/${ANY}`.repeat(100);
  const samples = star ? [sample, longest] : [sample];
  const isKnown = segments.every(({ value = ANY_VALUE }) => value === ANY_VALUE);

  const source = segments.map((segment) => sourceOf(segment, names)).join("");
  const rest = { "*": ".*", "/*": "(?:/.*)?" }[star] ?? "";
  try {
    return { regexp: new RegExp(`^${source}${rest}$`), names, samples: isKnown ? samples : [] };
  } catch {
    return reject("has a regular expression that is not valid");
  }
}

function readSegment(text: string, reject: Reject): Segment {
  if (text === "*") return { before: "", value: ANY_VALUE, after: "" };
  const [, constrained, constraint] = CONSTRAINED.exec(text) ?? [];
  if (constraint) return { before: "", name: constrained, value: constraint, after: "" };

  const [, colonName, before = "", braceName, after = ""] = NAMED.exec(text) ?? [];
  const name = colonName ?? braceName;
  if (name)
    return { before: readFixed(before, reject), name, value: ANY_VALUE, after: readFixed(after, reject) };
  if (text.startsWith(":")) reject("has a colon with no name after it");
  if (/^(?:\.|%2e){1,2}$/i.test(text)) reject("has a . or .. segment, which no request keeps");
  return { before: readFixed(text, reject), after: "" };
}

function readFixed(text: string, reject: Reject): string {
  if (/[{}]/.test(text)) reject("may have braces only around one name in a segment, as in /{id}");
  if (text.includes("*")) reject(MISPLACED_STAR);
  if (/[-.,;=@+~]:\w/.test(text))
    reject("may have one name in a segment. After other text, write it as {name}");
  if (/[\\\p{C}]/u.test(text)) reject("has a character that no request can have");
  return canonical(text);
}

function sourceOf({ before, name, value = "", after }: Segment, names: string[]): string {
  const quote = (text: string) => text.replace(/[^\w%]/g, "\\$&");
  return `/${quote(before)}${name ? `(?<p${names.indexOf(name)}>${value})` : value}${quote(after)}`;
}

/** Whether `wide` matches every path that `narrow` does. */
export function covers(wide: PathPattern, narrow: PathPattern): boolean {
  return narrow.samples.length > 0 && narrow.samples.every((sample) => wide.regexp.test(sample));
}
