import type { AssignableRole, Member } from "../../../../src/index.js";
import { nameOf } from "../../state/names.js";
import { reloadUser, useUser } from "../../state/session.js";
import { Confirm, FormDialog, finish } from "../../ui/dialog.js";
import type { Values } from "../../ui/form.js";
import { RoleField } from "./role-field.js";

export function ChangeRole({ member }: { member: Member }) {
  const { client, me } = useUser();
  const isSelf = member.user_id === me.user_id;
  async function save({ text }: Values): Promise<void> {
    await client.members.update(member.membership_id, { role: text("role") as AssignableRole });
    if (isSelf) await reloadUser();
    finish("Role changed.");
  }
  return (
    <FormDialog title={`Change the role of ${nameOf(member)}`} submit="Change role" onSubmit={save}>
      {isSelf && <p class="notice warn">This is you. With a lower role you cannot change it back.</p>}
      <RoleField initial={member.role} forRobot={member.kind === "robot"} />
    </FormDialog>
  );
}

export function RemoveMember({ member, onRemoved }: { member: Member; onRemoved?(): void }) {
  const { client, me } = useUser();
  const isRobot = member.kind === "robot";
  return (
    <Confirm
      title={`Remove ${nameOf(member)}?`}
      confirm={isRobot ? "Remove robot" : "Remove member"}
      done={isRobot ? "Robot removed." : "Member removed."}
      action={() => client.members.remove(member.membership_id).then(onRemoved)}
    >
      {member.user_id === me.user_id && "This is you. "}
      {isRobot
        ? "All its tokens stop working at once."
        : "The account's logins, personal keys and open invitations end at once. The tenant's keys that it made keep working."}{" "}
      This cannot be undone.
    </Confirm>
  );
}
