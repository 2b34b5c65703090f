import type { Role, ScopeInfo } from "../../../src/generated/models.js";
import { didYouMean } from "../../../src/parse/suggest.js";
import type { Scope } from "../../../src/scopes.js";
import { builtInScopes } from "../generated/scopes.js";
import { mapPage, type Page, type PageQuery, pageOf } from "../paging.js";
import { refuseInput } from "../refusal.js";
import { atLeast, ROLES } from "./roles.js";

export const WILDCARD = "admin:*";

/** The properties of a host's own scope. */
export interface ScopeDefinition {
  /** The lowest role that holds it. */
  role: Role;
  /** Whether it only reads. A session gets only such scopes by default. Default false. */
  readOnly?: boolean;
  /** Whether a session may hold it. Default false. */
  session?: boolean;
}

export function holds(scopes: readonly Scope[], scope: Scope): boolean {
  return scopes.includes(scope) || scopes.includes(WILDCARD);
}

/** Those of `scopes` that `ceiling` grants. A wildcard in `ceiling` grants them all. */
export function intersect(scopes: readonly Scope[], ceiling: readonly Scope[]): Scope[] {
  return scopes.filter((scope) => holds(ceiling, scope));
}

/** The built-in scopes and the host's own. */
export class ScopeCatalog {
  readonly #definitions: ReadonlyMap<string, ScopeDefinition>;
  readonly #byRole: ReadonlyMap<Role, readonly Scope[]>;

  constructor(custom: Record<string, ScopeDefinition>) {
    const entries = Object.entries<ScopeDefinition>({ ...builtInScopes, ...custom });
    const heldBy = (role: Role) =>
      entries.filter(([, definition]) => atLeast(role, definition.role)).map(([name]) => name as Scope);
    this.#definitions = new Map(entries);
    this.#byRole = new Map(ROLES.map((role) => [role, heldBy(role)]));
  }

  get(scope: string): ScopeDefinition | undefined {
    return this.#definitions.get(scope);
  }

  ofRole(role: Role): readonly Scope[] {
    return this.#byRole.get(role) ?? [];
  }

  /** The scopes with the wildcard, if present, replaced by all the others. */
  expand(scopes: readonly Scope[]): readonly Scope[] {
    return scopes.includes(WILDCARD) ? this.ofRole("owner").filter((scope) => scope !== WILDCARD) : scopes;
  }

  /** Those of `held` that a session may have. */
  forSessions(held: readonly Scope[]): Scope[] {
    return this.expand(held).filter((scope) => this.get(scope)?.session);
  }

  /** Ends a sentence about a scope that is not in the catalog. */
  explainUnknown(scope: string): string {
    return `is not a known scope${didYouMean(scope, this.#definitions.keys())}`;
  }

  /** Checks a caller's list, and drops repeats. */
  read(scopes: readonly string[]): Scope[] {
    for (const [at, scope] of scopes.entries()) {
      if (!this.get(scope))
        refuseInput(`scopes[${at}]`, `${JSON.stringify(scope)} ${this.explainUnknown(scope)}`);
    }
    return [...new Set(scopes as Scope[])];
  }

  list(query: PageQuery): Page<ScopeInfo> {
    const rows = [...this.#definitions].map(([scope, definition], seq) => ({
      seq,
      scope: scope as Scope,
      ...definition,
    }));
    return mapPage(pageOf("scopes", rows, query), ({ scope, role, readOnly = false, session = false }) => ({
      scope,
      role,
      read_only: readOnly,
      session,
    }));
  }
}
