import type { PageQuery, Robot, RobotRole, RobotToken } from "../../../../src/index.js";
import { collectItems, LARGEST_PAGE } from "../../state/load.js";
import { closeDialog, notify } from "../../state/overlay.js";
import { linkTo, useRoute } from "../../state/route.js";
import { useUser } from "../../state/session.js";
import { capitalize, count } from "../../state/text.js";
import { formatDate } from "../../state/time.js";
import { AddButton } from "../../ui/button.js";
import { Stack } from "../../ui/cells.js";
import { FormDialog } from "../../ui/dialog.js";
import { TextField } from "../../ui/fields.js";
import type { Values } from "../../ui/form.js";
import { Page } from "../../ui/page.js";
import { Empty } from "../../ui/states.js";
import { PagedTable } from "../../ui/table.js";
import { RoleField } from "../members/role-field.js";
import { RobotPage } from "./robot.js";

const MAX_SUFFIXES = 3;

type Row = Robot & { tokens: RobotToken[] };

function ActiveTokens({ tokens }: Row) {
  const suffixes = tokens
    .filter(({ status }) => status === "active")
    .map(({ token_suffix }) => `…${token_suffix}`);
  if (suffixes.length === 0) return <span class="muted">None</span>;
  return suffixes.length > MAX_SUFFIXES ? (
    count(suffixes.length, "token")
  ) : (
    <code>{suffixes.join(", ")}</code>
  );
}

function CreateRobot() {
  const { client } = useUser();
  async function create({ text }: Values): Promise<void> {
    const { user_id } = await client.robots.create({
      display_name: text("display_name"),
      description: text("description") || null,
      role: text("role") as RobotRole,
    });
    closeDialog();
    notify("Robot created. Give it a token next.");
    location.hash = linkTo(`robots/${user_id}`);
  }
  return (
    <FormDialog title="Create a robot" submit="Create robot" onSubmit={create}>
      <TextField name="display_name" label="Name" />
      <TextField name="description" label="Description" optional />
      <RoleField initial="viewer" kind="robot" />
    </FormDialog>
  );
}

export function Robots() {
  const { client } = useUser();
  const { id } = useRoute();

  async function load(query: PageQuery) {
    const { data, next_cursor } = await client.robots.list(query);
    const rows = data.map(async (robot) => ({
      ...robot,
      tokens: await collectItems(client.robots.tokens.list(robot.user_id, LARGEST_PAGE)),
    }));
    return { data: await Promise.all(rows), next_cursor };
  }

  if (id) return <RobotPage id={id} />;
  return (
    <Page
      title="Robots"
      lead="Programs that are members. A robot has a role, and as many tokens as it needs."
      actions={<AddButton label="Create robot" opens={<CreateRobot />} />}
    >
      <PagedTable<Row>
        label="Robots"
        load={load}
        idOf={(robot) => robot.user_id}
        columns={{
          Name: ({ display_name, description }) => (
            <Stack note={description}>
              <strong>{display_name}</strong>
            </Stack>
          ),
          Role: ({ role }) => capitalize(role),
          "Active tokens": (robot) => <ActiveTokens {...robot} />,
          Created: ({ created_at }) => formatDate(created_at),
        }}
        actions={({ user_id, display_name }) => (
          <a
            class="button quiet"
            href={linkTo(`robots/${user_id}`)}
            aria-label={`Manage tokens of ${display_name}`}
          >
            Manage tokens
          </a>
        )}
        empty={
          <Empty icon="robots" title="No robots">
            Create a robot for a job that should have its own name in the audit log.
          </Empty>
        }
      />
    </Page>
  );
}
