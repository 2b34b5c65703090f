import { ROLES } from "../../../src/generated/enums.js";
import type { Role } from "../../../src/generated/models.js";

export { ROLES };

export function atLeast(role: Role, lowest: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(lowest);
}
