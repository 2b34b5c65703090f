import { AuthenticationError, type Login } from "../../../src/index.js";
import { throwFieldError } from "../state/errors.js";
import { useUser } from "../state/session.js";
import { capitalize } from "../state/text.js";
import { RowAction } from "../ui/button.js";
import { Badge, RelativeTime, Stack } from "../ui/cells.js";
import { Confirm, finishDialog } from "../ui/dialog.js";
import { TextField } from "../ui/fields.js";
import { Form, type Values } from "../ui/form.js";
import { Facts, Page, Section } from "../ui/page.js";
import { PagedTable } from "../ui/table.js";

const LOGIN_LABELS: Record<Login["kind"], string> = { cookie: "Browser or app", token: "Login token" };

function PasswordForm() {
  const { client, me } = useUser();
  async function change({ exact }: Values, form: HTMLFormElement): Promise<void> {
    try {
      await client.auth.changePassword({
        current_password: exact("current_password"),
        new_password: exact("new_password"),
      });
    } catch (error) {
      const isWrong = error instanceof AuthenticationError && error.code === "invalid_login";
      if (isWrong) throwFieldError("current_password", "This is not your current password.");
      throw error;
    }
    form.reset();
    finishDialog("Password changed. Your other logins have ended.");
  }
  return (
    <Section title="Password" lead="Changing it ends all your other logins.">
      <div class="card">
        <Form submit="Change password" variant="plain" onSubmit={change}>
          {/* Tells a password manager which entry to update. */}
          <input hidden readOnly autoComplete="username" defaultValue={me.email ?? ""} />
          <TextField
            name="current_password"
            label="Current password"
            type="password"
            autoComplete="current-password"
          />
          <TextField
            name="new_password"
            label="New password"
            type="password"
            autoComplete="new-password"
            hint="At least 8 characters."
          />
        </Form>
      </div>
    </Section>
  );
}

function EndLogin({ id }: { id: string }) {
  const { client } = useUser();
  return (
    <Confirm
      title="End this login?"
      confirm="End login"
      done="Login ended."
      action={() => client.auth.logins.revoke(id)}
    >
      The browser or program that holds it must sign in again.
    </Confirm>
  );
}

function Logins() {
  const { client } = useUser();
  return (
    <Section title="Logins" lead="Where you are signed in.">
      <PagedTable<Login>
        label="Logins"
        load={(page) => client.auth.logins.list(page)}
        idOf={(login) => login.login_id}
        columns={{
          Login: ({ kind, current, login_id }) => (
            <Stack note={<code>{login_id}</code>}>
              <strong>{LOGIN_LABELS[kind]}</strong> {current && <Badge tone="good">This browser</Badge>}
            </Stack>
          ),
          Started: ({ created_at }) => <RelativeTime time={created_at} />,
          "Last used": ({ last_used_at }) => <RelativeTime time={last_used_at} />,
          Expires: ({ expires_at }) => <RelativeTime time={expires_at} />,
        }}
        actions={({ current, login_id }) =>
          !current && <RowAction label="End" subject={login_id} opens={<EndLogin id={login_id} />} />
        }
      />
    </Section>
  );
}

export function Account() {
  const { email, display_name, role } = useUser().me;
  return (
    <Page title="Account" lead="Your own password and logins.">
      <Facts
        facts={{ ...(display_name && { Name: display_name }), Email: email, Role: capitalize(role ?? "") }}
      />
      <PasswordForm />
      <Logins />
    </Page>
  );
}
