import type { Role } from "../../../src/generated/models.js";

export const ROLES: readonly Role[] = ["viewer", "member", "editor", "admin", "owner"];

export function atLeast(role: Role, lowest: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(lowest);
}
