import type { Scope } from "../../../src/scopes.js";
import { WILDCARD } from "../../core/access/scopes.js";
import { operations } from "../../http/generated/operations.js";
import type { OperationSpec } from "../../http/operation-spec.js";
import type { OperationName } from "../../mock/faults.js";
import type { Stage } from "./stage.js";

/** What a request's success does: nothing, hand out a token, the same however often, or more each time. */
export type Nature = "read" | "mint" | "set" | "add";

/** The route that a request is for. */
export interface Target {
  operation: string;
  nature: Nature;
  isHosts: boolean;
  /** Whether it honours `Idempotency-Key`. */
  isIdempotent: boolean;
  isMetered: boolean;
  costs: boolean;
  /** What a key needs for it. */
  scopes: readonly Scope[];
}

/** Keyward's operations whose method would mislead. Its PATCHes only set fields, too. */
const NATURES: Partial<Record<OperationName, Nature>> = {
  login: "mint",
  createAccessToken: "mint",
  refreshAccessToken: "mint",
  createSession: "mint",
  renewSession: "mint",
  createOAuthToken: "mint",
  verifyCredential: "read",
  introspectOAuthToken: "read",
  logout: "set",
  settleCharge: "set",
  revokeOAuthToken: "set",
};

function natureOf(method: string): Nature {
  if (method === "POST" || method === "PATCH") return "add";
  return method === "PUT" || method === "DELETE" ? "set" : "read";
}

function scopesOf({ scopes = [], role }: { scopes?: readonly Scope[]; role?: string }): readonly Scope[] {
  return role ? [...scopes, WILDCARD] : scopes;
}

export function targetOf({ routeOf, core, secrets }: Stage, method: string, path: string): Target {
  const route = routeOf(method, path);
  const plain = { isHosts: false, isIdempotent: false, isMetered: false, costs: false, scopes: [] };
  if (!route) return { ...plain, operation: `${method} ${secrets.hide(path).slice(0, 100)}`, nature: "read" };

  const { name: operation, requirement } = route;
  if (requirement) {
    const scopes = scopesOf(requirement);
    // Such as a search, which is a POST for the sake of its body.
    const onlyReads = scopes.length > 0 && scopes.every((scope) => core.scopes.get(scope)?.readOnly);
    return {
      operation,
      nature: onlyReads ? "read" : natureOf(method),
      isHosts: true,
      isIdempotent: requirement.idempotent === true,
      isMetered: true,
      costs: requirement.cost !== 0,
      scopes,
    };
  }
  const spec: OperationSpec = operations[operation as OperationName];
  return {
    ...plain,
    operation,
    nature: NATURES[operation as OperationName] ?? (method === "PATCH" ? "set" : natureOf(method)),
    isIdempotent: spec.idempotent,
    isMetered: !spec.requirement.unmetered && spec.requirement.credential === undefined,
    scopes: scopesOf(spec.requirement),
  };
}
