import type { Me, Scope } from "../../../src/index.js";

export function isAdmin({ role }: Me): boolean {
  return role === "admin" || role === "owner";
}

export function hasScope({ scopes }: Me, scope: Scope): boolean {
  return scopes.includes(scope) || scopes.includes("admin:*");
}
