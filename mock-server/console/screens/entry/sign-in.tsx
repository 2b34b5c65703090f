import { useState } from "preact/hooks";
import { callMock, control } from "../../state/control.js";
import { useLoad } from "../../state/load.js";
import { signIn } from "../../state/session.js";
import { useStore } from "../../state/store.js";
import { Button } from "../../ui/button.js";
import { EmailField, TextField } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { ErrorNotice } from "../../ui/states.js";
import { EntryCard } from "./entry-card.js";

const MAX_SEEDED_USERS = 8;

type Fixtures = Record<string, { users: Record<string, { email: string; password: string }> }>;

export function SignIn({ notice }: { notice?: string }) {
  const mock = useStore(control);
  const footer = (
    <>
      <p class="muted">
        New here? <a href="#/signup">Create an account</a>
      </p>
      {mock.status === "open" && <SeededUsers />}
    </>
  );
  return (
    <EntryCard title="Sign in to Keyward" footer={footer}>
      <Form
        submit="Sign in"
        onSubmit={({ text, exact }) => signIn({ email: text("email"), password: exact("password") })}
      >
        {notice && (
          <p class="notice" role="status">
            {notice}
          </p>
        )}
        <EmailField autoComplete="username" />
        <TextField name="password" label="Password" type="password" autoComplete="current-password" />
      </Form>
    </EntryCard>
  );
}

/** One-click sign-in for a mock's seeded users, since most of their passwords are generated. */
function SeededUsers() {
  const [error, setError] = useState<unknown>();
  const { data: fixtures = {} } = useLoad(() => callMock<Fixtures>("fixtures"));
  const users = Object.entries(fixtures).flatMap(([tenant, { users }]) =>
    Object.entries(users).map(([name, { email, password }]) => ({
      label: `${tenant} / ${name}`,
      email,
      password,
    })),
  );
  if (users.length === 0) return null;
  return (
    <div class="seeded">
      <small>This server is a mock. Try it as a seeded user:</small>
      <div class="buttons">
        {users.slice(0, MAX_SEEDED_USERS).map(({ label, ...login }) => (
          <Button key={label} onClick={() => signIn(login).catch(setError)}>
            {label}
          </Button>
        ))}
      </div>
      {error !== undefined && <ErrorNotice error={error} />}
    </div>
  );
}
