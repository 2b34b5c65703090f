import { misconfigured } from "../../src/errors/errors.js";
import { canonical, covers, type PathPattern, readPattern } from "./router-pattern.js";

export type Params = Record<string, string>;

export type Match<Handler> = { target: Handler; params: Params } | { allow: string[] } | undefined;

type Methods<Handler> = Map<string, Handler>;

/** What cannot be decoded, or looked up in a database, is left as it came, and so matches nothing. */
function decode(segment: string): string {
  try {
    return segment.includes("%00") ? segment : decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function handlerFor<Handler>(methods: Methods<Handler> | undefined, method: string): Handler | undefined {
  return methods?.get(method) ?? (method === "HEAD" ? methods?.get("GET") : undefined);
}

/**
 * Paths with `{name}`, `:name` or `*`. A fixed path wins over a pattern, and a pattern over one that covers it.
 * Otherwise the first wins.
 */
export class Router<Handler> {
  readonly #fixed = new Map<string, Methods<Handler>>();
  /** Fixed paths that never fall through to a pattern, whatever the method, as in OpenAPI. */
  readonly #reserved = new Set<string>();
  readonly #patterns: (PathPattern & { path: string; methods: Methods<Handler> })[] = [];

  /** Replaces what was there for the same method and path. With `sharesPath`, patterns keep its other methods. */
  add(method: string, path: string, target: Handler, { sharesPath = false } = {}): void {
    const pattern = readPattern(path);
    if (typeof pattern !== "string") {
      this.#methodsOf(method, path, pattern).set(method, target);
      return;
    }
    this.#fixed.set(pattern, (this.#fixed.get(pattern) ?? new Map()).set(method, target));
    if (!sharesPath) this.#reserved.add(pattern);
  }

  match(method: string, given: string): Match<Handler> {
    const path = this.#fixed.has(given) ? given : canonical(given);
    const fixed = this.#fixed.get(path);
    const target = handlerFor(fixed, method);
    if (target !== undefined) return { target, params: {} };

    const allow = new Set(fixed?.keys());
    for (const { regexp, names, methods } of this.#reserved.has(path) ? [] : this.#patterns) {
      const found = regexp.exec(path);
      if (!found) continue;
      const target = handlerFor(methods, method);
      if (target !== undefined) {
        const values = names.map((name, at) => [name, decode(found.groups?.[`p${at}`] ?? "")]);
        return { target, params: Object.fromEntries(values) };
      }
      for (const other of methods.keys()) allow.add(other);
    }
    return allow.size > 0 ? { allow: [...allow] } : undefined;
  }

  #methodsOf(method: string, path: string, pattern: PathPattern): Methods<Handler> {
    const equivalent = this.#patterns.filter(({ regexp }) => regexp.source === pattern.regexp.source);
    const same = equivalent.find(({ names }) => String(names) === String(pattern.names));
    const conflicting = equivalent.find((other) => other !== same && other.methods.has(method));
    if (conflicting)
      misconfigured(`${method} ${path} would match the same requests as ${method} ${conflicting.path}.`);
    if (same) return same.methods;

    const added = { ...pattern, path, methods: new Map() };
    const wider = this.#patterns.findIndex((earlier) => covers(earlier, pattern));
    this.#patterns.splice(wider < 0 ? this.#patterns.length : wider, 0, added);
    return added.methods;
  }
}
