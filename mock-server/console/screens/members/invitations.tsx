import type { AssignableRole, Invitation } from "../../../../src/index.js";
import { BASE_URL } from "../../state/address.js";
import { linkTo } from "../../state/route.js";
import { useUser } from "../../state/session.js";
import { capitalize } from "../../state/text.js";
import { formatDate } from "../../state/time.js";
import { RowAction } from "../../ui/button.js";
import { RelativeTime } from "../../ui/cells.js";
import { Confirm, FormDialog } from "../../ui/dialog.js";
import { EmailField } from "../../ui/fields.js";
import type { Values } from "../../ui/form.js";
import { Section } from "../../ui/page.js";
import { showSecret } from "../../ui/secret.js";
import { Empty } from "../../ui/states.js";
import { PagedTable } from "../../ui/table.js";
import { RoleField } from "./role-field.js";

export function Invite() {
  const { client } = useUser();
  async function invite({ text }: Values): Promise<void> {
    const input = { email: text("email"), role: text("role") as AssignableRole };
    const { email, token, expires_at } = await client.invitations.create(input);
    const advice = (
      <>
        No mail is sent, so pass this link to <strong>{email}</strong> yourself. It works once, until{" "}
        {formatDate(expires_at)}.
      </>
    );
    showSecret({
      title: "Invitation ready",
      secret: `${BASE_URL}/console${linkTo("join", { token, email })}`,
      advice,
    });
  }
  return (
    <FormDialog title="Invite a member" submit="Create invitation" onSubmit={invite}>
      <EmailField hint="Only this address can accept." />
      <RoleField initial="member" kind="human" />
    </FormDialog>
  );
}

function Withdraw({ invitation: { email, invitation_id } }: { invitation: Invitation }) {
  const { client } = useUser();
  return (
    <Confirm
      title={`Withdraw the invitation to ${email}?`}
      confirm="Withdraw invitation"
      done="Invitation withdrawn."
      action={() => client.invitations.revoke(invitation_id)}
    >
      Its link stops working. You can invite them again.
    </Confirm>
  );
}

export function Invitations() {
  const { client } = useUser();
  return (
    <Section title="Open invitations">
      <PagedTable<Invitation>
        label="Invitations"
        load={(page) => client.invitations.list(page)}
        idOf={(invitation) => invitation.invitation_id}
        columns={{
          Email: ({ email }) => <strong>{email}</strong>,
          Role: ({ role }) => capitalize(role),
          Expires: ({ expires_at }) => <RelativeTime time={expires_at} />,
        }}
        actions={(invitation) => (
          <RowAction
            label="Withdraw"
            subject={invitation.email}
            opens={<Withdraw invitation={invitation} />}
          />
        )}
        empty={
          <Empty icon="mail" title="No open invitations">
            An invitation waits here until it is accepted, for up to 7 days.
          </Empty>
        }
      />
    </Section>
  );
}
