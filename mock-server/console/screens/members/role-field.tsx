import type { AssignableRole, Member, RobotRole } from "../../../../src/index.js";
import { RadioField } from "../../ui/fields.js";

type RoleOptions<Role extends string> = Record<Role, { label: string; hint: string }>;

const ROBOT_ROLE_OPTIONS: RoleOptions<RobotRole> = {
  viewer: { label: "Viewer", hint: "Reads and searches" },
  member: { label: "Member", hint: "Also writes datasets, objects and runs" },
};

const HUMAN_ROLE_OPTIONS: RoleOptions<AssignableRole> = {
  ...ROBOT_ROLE_OPTIONS,
  editor: { label: "Editor", hint: "Also manages the tenant's keys" },
  admin: { label: "Admin", hint: "Also manages members, robots and settings" },
};

const OPTIONS_BY_KIND: Record<Member["kind"], RoleOptions<string>> = {
  human: HUMAN_ROLE_OPTIONS,
  robot: ROBOT_ROLE_OPTIONS,
};

export function RoleField({ initial, kind }: { initial: string; kind: Member["kind"] }) {
  return <RadioField name="role" label="Role" options={OPTIONS_BY_KIND[kind]} initial={initial} />;
}
