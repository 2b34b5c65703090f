import type { Command } from "commander";
import type { AssignableRole, Invitation } from "../../index.js";
import { type Field, timeField } from "../../terminal/fields.js";
import { readId } from "../../terminal/flag-values.js";
import { succeed } from "../../terminal/messages.js";
import { askText, confirm } from "../../terminal/prompts.js";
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
import { memberRoleOption } from "./members.js";

const FIELDS: Field<Invitation>[] = [
  { label: "ID", value: (invitation) => invitation.invitation_id },
  { label: "Email", value: (invitation) => invitation.email, ifNarrow: "shorten" },
  { label: "Role", value: (invitation) => invitation.role },
  timeField("Expires", "expires_at"),
];

export function addInvitations(program: Command, cli: Cli): void {
  const example = "invitations create --email sam@example.com --role editor";
  const invitations = define(program, "invitations", "Invite people to the tenant", example);

  define(invitations, "create", "Make a token for one signup; no mail is sent", example)
    .option("--email <email>", "who may use it")
    .addOption(memberRoleOption().default("viewer"))
    .action(async (flags: { email?: string; role: AssignableRole }) => {
      const client = await cli.client();
      const email = flags.email ?? (await askText("Email to invite", "Pass --email."));
      const invitation = await client.invitations.create({ email, role: flags.role });
      succeed(`Invited ${invitation.email}. Send them the token, for \`keyward signup --invitation\`.`);
      cli.output.secret(invitation, [...FIELDS, { label: "Token", value: () => invitation.token }]);
    });

  define(invitations, "list", "List open invitations", "invitations list")
    .addOption(limitOption())
    .action(async (flags: ListFlags) => {
      cli.output.list(
        await gather((await cli.client()).invitations.list, flags),
        FIELDS,
        "No open invitations.",
      );
    });

  define(invitations, "revoke", "Withdraw an invitation", "invitations revoke INVITATION_ID --confirm")
    .argument("<invitation-id>", "the invitation's id", readId)
    .addOption(confirmOption())
    .action(async (id: string, flags: ConfirmFlags) => {
      const api = (await cli.client()).invitations;
      await confirm(flags, async () => {
        const { email } = await findById(api.list, "invitation_id", id, "open invitation");
        return `Withdraw the invitation to ${email}?`;
      });
      const invitation = await api.revoke(id);
      cli.output.done(`Withdrew the invitation to ${invitation.email}.`, invitation);
    });
}
