import type { Member } from "../../../../src/index.js";
import { nameOf } from "../../state/names.js";
import { useUser } from "../../state/session.js";
import { capitalize } from "../../state/text.js";
import { formatDate } from "../../state/time.js";
import { AddButton, RowAction } from "../../ui/button.js";
import { Badge, Stack } from "../../ui/cells.js";
import { Page } from "../../ui/page.js";
import { PagedTable } from "../../ui/table.js";
import { Invitations, Invite } from "./invitations.js";
import { ChangeRole, RemoveMember } from "./member-dialogs.js";

const KIND_BADGES: Record<Member["kind"], string | null> = { human: null, robot: "Robot" };

export function Members() {
  const { client, me } = useUser();
  return (
    <Page
      title="Members"
      lead="The people and robots in this tenant. Their credentials follow a change of role at once."
      actions={<AddButton label="Invite member" opens={<Invite />} />}
    >
      <PagedTable<Member>
        label="Members"
        load={(page) => client.members.list(page)}
        idOf={(member) => member.membership_id}
        columns={{
          Member: (member) => (
            <Stack note={member.email && member.display_name}>
              <strong>{nameOf(member)}</strong>{" "}
              {KIND_BADGES[member.kind] && <Badge>{KIND_BADGES[member.kind]}</Badge>}
              {member.user_id === me.user_id && <Badge>You</Badge>}
            </Stack>
          ),
          Role: ({ role }) => capitalize(role),
          Joined: ({ created_at }) => formatDate(created_at),
        }}
        actions={(member) =>
          member.role !== "owner" && (
            <>
              <RowAction
                label="Change role"
                subject={`of ${nameOf(member)}`}
                opens={<ChangeRole member={member} />}
              />
              <RowAction label="Remove" subject={nameOf(member)} opens={<RemoveMember member={member} />} />
            </>
          )
        }
      />
      <Invitations />
    </Page>
  );
}
