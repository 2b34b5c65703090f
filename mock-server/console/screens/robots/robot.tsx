import type { Member, Robot } from "../../../../src/index.js";
import { useLoad } from "../../state/load.js";
import { openDialog } from "../../state/overlay.js";
import { replaceRoute } from "../../state/route.js";
import { useUser } from "../../state/session.js";
import { capitalize } from "../../state/text.js";
import { formatDate } from "../../state/time.js";
import { Button } from "../../ui/button.js";
import { Facts, Page } from "../../ui/page.js";
import { Loaded } from "../../ui/states.js";
import { ChangeRole, RemoveMember } from "../members/member-dialogs.js";
import { Tokens } from "./tokens.js";

function Actions({ robot }: { robot: Robot }) {
  const member: Member = { ...robot, kind: "robot", email: null };
  return (
    <>
      <Button onClick={() => openDialog(<ChangeRole member={member} />)}>Change role</Button>
      <Button
        onClick={() => openDialog(<RemoveMember member={member} onRemoved={() => replaceRoute("robots")} />)}
      >
        Remove
      </Button>
    </>
  );
}

export function RobotPage({ id }: { id: string }) {
  const { client } = useUser();
  const robot = useLoad(() => client.robots.get(id));
  return (
    <Page
      parent={<a href="#/robots">Robots</a>}
      title={robot.data?.display_name ?? "Robot"}
      lead={robot.data?.description}
      actions={robot.data && <Actions robot={robot.data} />}
    >
      <Loaded from={robot}>
        {({ role, created_at }) => (
          <>
            <Facts
              facts={{ Role: capitalize(role), Created: formatDate(created_at), Id: <code>{id}</code> }}
            />
            <Tokens robotId={id} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
