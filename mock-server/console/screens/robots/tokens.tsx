import { useEffect } from "preact/hooks";
import type { RobotToken } from "../../../../src/index.js";
import { reloadUser, useUser } from "../../state/session.js";
import { AddButton, RowAction } from "../../ui/button.js";
import { RelativeTime, Status } from "../../ui/cells.js";
import { Confirm, FormDialog } from "../../ui/dialog.js";
import { ExpiryField, readExpiry } from "../../ui/expiry.js";
import { TextField } from "../../ui/fields.js";
import type { Values } from "../../ui/form.js";
import { Section } from "../../ui/page.js";
import { showSecret } from "../../ui/secret.js";
import { Empty } from "../../ui/states.js";
import { PagedTable } from "../../ui/table.js";

function labelOf({ name, token_suffix }: RobotToken): string {
  return name ?? `the token ending in ${token_suffix}`;
}

function CreateToken({ robotId }: { robotId: string }) {
  const { client } = useUser();
  // Make a request, so that `serverNow()`, which the expiry is counted from, is up to date.
  useEffect(() => void reloadUser(), []);
  async function create(values: Values): Promise<void> {
    const input = { name: values.text("name") || undefined, expires_at: readExpiry(values) };
    const { token } = await client.robots.tokens.create(robotId, input);
    const advice = (
      <>
        Send it as a Bearer token, or give it to the SDK as <code>KEYWARD_TOKEN</code>.
      </>
    );
    showSecret({ title: "Token created", secret: token, advice });
  }
  return (
    <FormDialog title="Create a token" submit="Create token" onSubmit={create}>
      <TextField name="name" label="Name" hint="Where it will be kept, such as production." optional />
      <ExpiryField />
    </FormDialog>
  );
}

function RevokeToken({ token }: { token: RobotToken }) {
  const { client } = useUser();
  return (
    <Confirm
      title={`Revoke ${labelOf(token)}?`}
      confirm="Revoke token"
      done="Token revoked."
      action={() => client.robots.tokens.revoke(token.user_id, token.token_id)}
    >
      It stops working at once, and the robot's other tokens carry on. This cannot be undone.
    </Confirm>
  );
}

export function Tokens({ robotId }: { robotId: string }) {
  const { client } = useUser();
  return (
    <Section
      title="Tokens"
      lead="To change one without a failed call, create the new one, switch to it, then revoke the old."
      actions={<AddButton label="Create token" opens={<CreateToken robotId={robotId} />} />}
    >
      <PagedTable<RobotToken>
        label="Tokens"
        load={(page) => client.robots.tokens.list(robotId, page)}
        idOf={(token) => token.token_id}
        columns={{
          Name: ({ name }) => (name ? <strong>{name}</strong> : <span class="muted">Unnamed</span>),
          Token: ({ token_suffix }) => <code>…{token_suffix}</code>,
          Status: (token) => <Status of={token} />,
          "Last used": ({ last_used_at }) => <RelativeTime time={last_used_at} />,
        }}
        actions={(token) =>
          token.status === "active" && (
            <RowAction label="Revoke" subject={labelOf(token)} opens={<RevokeToken token={token} />} />
          )
        }
        empty={
          <Empty icon="keys" title="No tokens">
            The robot cannot call the API until it has one.
          </Empty>
        }
      />
    </Section>
  );
}
