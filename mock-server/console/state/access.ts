import type { Me, Scope } from "../../../src/index.js";

export function isAdmin({ role }: Me): boolean {
  return role === "admin" || role === "owner";
}

export function holds({ scopes }: Me, scope: Scope): boolean {
  return scopes.includes(scope) || scopes.includes("admin:*");
}
