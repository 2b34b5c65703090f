import { type Command, Option } from "commander";
import { ASSIGNABLE_ROLES } from "../../generated/enums.js";
import type { AssignableRole, Member } from "../../index.js";
import { type Field, timeField } from "../../terminal/fields.js";
import { oneOf, readId } from "../../terminal/flag-values.js";
import { confirm } from "../../terminal/prompts.js";
import type { Cli } from "../cli.js";
import {
  type ConfirmFlags,
  confirmOption,
  define,
  findById,
  gather,
  type ListFlags,
  limitOption,
} from "./define.js";

const COLUMNS: Field<Member>[] = [
  { label: "ID", value: (member) => member.membership_id },
  { label: "Email", value: (member) => member.email, ifNarrow: "shorten" },
  { label: "Name", value: (member) => member.display_name, ifNarrow: "shorten" },
  { label: "Role", value: (member) => member.role },
  { label: "Kind", value: (member) => member.kind },
  { label: "User", value: (member) => member.user_id, ifNarrow: "drop" },
  timeField("Joined", "created_at", "drop"),
];

export function memberRoleOption(): Option {
  return new Option("--role <role>", "viewer, member, editor or admin").argParser(oneOf(...ASSIGNABLE_ROLES));
}

function nameOf(member: Member): string {
  return member.email ?? member.display_name ?? member.user_id;
}

export function addMembers(program: Command, cli: Cli): void {
  const example = "members update MEMBERSHIP_ID --role editor";
  const members = define(
    program,
    "members",
    "List members, change their roles, remove them",
    "members list",
    example,
  );

  define(members, "list", "List humans and robots", "members list")
    .addOption(limitOption())
    .action(async (flags: ListFlags) => {
      cli.output.list(await gather((await cli.client()).members.list, flags), COLUMNS, "No members.");
    });

  define(members, "update", "Change a member's role", example)
    .argument("<membership-id>", "the membership's id (mem_…)", readId)
    .addOption(memberRoleOption())
    .action(async (id: string, flags: { role?: AssignableRole }, command: Command) => {
      const role = flags.role ?? command.error("pass --role");
      const member = await (await cli.client()).members.update(id, { role });
      cli.output.done(`${nameOf(member)} now has the role ${member.role}.`, member);
    });

  define(
    members,
    "remove",
    "Remove a member, and end their credentials",
    "members remove MEMBERSHIP_ID --confirm",
  )
    .argument("<membership-id>", "the membership's id (mem_…)", readId)
    .addOption(confirmOption())
    .action(async (id: string, flags: ConfirmFlags) => {
      const api = (await cli.client()).members;
      await confirm(flags, async () => {
        const member = await findById(api.list, "membership_id", id, "member");
        return `Remove ${nameOf(member)} and end every credential that is theirs?`;
      });
      await api.remove(id);
      cli.output.done(`Removed the member ${id}.`, { membership_id: id, removed: true });
    });
}
