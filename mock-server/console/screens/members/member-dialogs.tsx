import type { AssignableRole, Member } from "../../../../src/index.js";
import { nameOf } from "../../state/names.js";
import { reloadUser, useUser } from "../../state/session.js";
import { Confirm, FormDialog, finishDialog } from "../../ui/dialog.js";
import type { Values } from "../../ui/form.js";
import { RoleField } from "./role-field.js";

const REMOVAL_TEXT: Record<Member["kind"], { confirm: string; done: string; consequence: string }> = {
  human: {
    confirm: "Remove member",
    done: "Member removed.",
    consequence:
      "The account's logins, personal keys and open invitations end at once. The tenant's keys that it made keep working.",
  },
  robot: {
    confirm: "Remove robot",
    done: "Robot removed.",
    consequence: "All its tokens stop working at once.",
  },
};

export function ChangeRole({ member }: { member: Member }) {
  const { client, me } = useUser();
  const isSelf = member.user_id === me.user_id;
  async function save({ text }: Values): Promise<void> {
    await client.members.update(member.membership_id, { role: text("role") as AssignableRole });
    if (isSelf) await reloadUser();
    finishDialog("Role changed.");
  }
  return (
    <FormDialog title={`Change the role of ${nameOf(member)}`} submit="Change role" onSubmit={save}>
      {isSelf && <p class="notice warn">This is you. With a lower role you cannot change it back.</p>}
      <RoleField initial={member.role} kind={member.kind} />
    </FormDialog>
  );
}

export function RemoveMember({ member, onRemoved }: { member: Member; onRemoved?(): void }) {
  const { client, me } = useUser();
  const { confirm, done, consequence } = REMOVAL_TEXT[member.kind];
  return (
    <Confirm
      title={`Remove ${nameOf(member)}?`}
      confirm={confirm}
      done={done}
      action={() => client.members.remove(member.membership_id).then(onRemoved)}
    >
      {member.user_id === me.user_id && "This is you. "}
      {consequence} This cannot be undone.
    </Confirm>
  );
}
