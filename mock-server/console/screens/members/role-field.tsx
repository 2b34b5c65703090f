import type { AssignableRole } from "../../../../src/index.js";
import { RadioField } from "../../ui/fields.js";

const ROBOT_ROLES = {
  viewer: { label: "Viewer", hint: "Reads and searches" },
  member: { label: "Member", hint: "Also writes datasets, objects and runs" },
};

const HUMAN_ROLES: Record<AssignableRole, { label: string; hint: string }> = {
  ...ROBOT_ROLES,
  editor: { label: "Editor", hint: "Also manages the tenant's keys" },
  admin: { label: "Admin", hint: "Also manages members, robots and settings" },
};

export function RoleField({ initial, forRobot }: { initial: string; forRobot?: boolean }) {
  return (
    <RadioField name="role" label="Role" options={forRobot ? ROBOT_ROLES : HUMAN_ROLES} initial={initial} />
  );
}
