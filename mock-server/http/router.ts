import { TrieRouter } from "hono/router/trie-router";

export type Params = Record<string, string>;

export type Match<Target> = { target: Target; params: Params } | { allow: string[] } | undefined;

/** What cannot be decoded, or looked up in a database, is left as it came, and so matches nothing. */
function decode(segment: string): string {
  try {
    return segment.includes("%00") ? segment : decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** Paths with `{name}`, `:name` or `*` segments. A fixed path wins over a pattern, whatever the method. */
export class Router<Target> {
  readonly #fixed = new Map<string, Map<string, Target>>();
  readonly #patterns = new Map<string, Map<string, Target>>();
  readonly #trie = new TrieRouter<Map<string, Target>>();

  /** Replaces what was there for the same method and path. */
  add(method: string, path: string, target: Target): void {
    const pattern = path.replace(/\{(\w+)\}/g, ":$1");
    const table = /\/:|\*/.test(pattern) ? this.#patterns : this.#fixed;
    let methods = table.get(pattern);
    if (!methods) {
      methods = new Map();
      table.set(pattern, methods);
      if (table === this.#patterns) this.#trie.add("ALL", pattern, methods);
    }
    methods.set(method, target);
  }

  match(method: string, path: string): Match<Target> {
    const fixed = this.#fixed.get(path);
    const candidates = fixed ? [[fixed, {}] as const] : this.#trie.match("ALL", path)[0];
    for (const [methods, params] of candidates) {
      const target = methods.get(method) ?? (method === "HEAD" ? methods.get("GET") : undefined);
      if (target === undefined) continue;
      const decoded: Params = {};
      for (const name in params) decoded[name] = decode((params as Params)[name] as string);
      return { target, params: decoded };
    }
    return candidates.length > 0
      ? { allow: candidates.flatMap(([methods]) => [...methods.keys()]) }
      : undefined;
  }
}
