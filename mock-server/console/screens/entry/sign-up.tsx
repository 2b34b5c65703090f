import { ApiError, type SignupInput } from "../../../../src/index.js";
import { signUp } from "../../state/session.js";
import { EmailField, TextField } from "../../ui/fields.js";
import { Form, type Values } from "../../ui/form.js";
import { EntryCard } from "./entry-card.js";

/** Signs up. The form has no `invitation_token` field, so an error about it is reworded as a general one. */
async function submit({ text, exact }: Values, rest: Partial<SignupInput>): Promise<void> {
  const input = {
    email: text("email"),
    password: exact("password"),
    display_name: text("display_name") || undefined,
  };
  try {
    await signUp({ ...input, ...rest });
  } catch (error) {
    const tokenError =
      error instanceof ApiError && error.details.find(({ field }) => field === "invitation_token");
    throw tokenError ? new Error(`The invitation ${tokenError.message}.`) : error;
  }
}

function AccountFields({ email }: { email?: string | null }) {
  return (
    <>
      <EmailField initial={email} autoComplete="username" />
      <TextField
        name="password"
        label="Password"
        type="password"
        autoComplete="new-password"
        hint="At least 8 characters."
      />
      <TextField name="display_name" label="Your name" autoComplete="name" optional />
    </>
  );
}

export function SignUp() {
  const footer = (
    <p class="muted">
      Already have an account? <a href="#/">Sign in</a>
    </p>
  );
  return (
    <EntryCard title="Create your account" lead="You will be the owner of a new tenant." footer={footer}>
      <Form
        submit="Create account"
        onSubmit={(values) => submit(values, { tenant_name: values.text("tenant_name") || undefined })}
      >
        <AccountFields />
        <TextField name="tenant_name" label="Tenant name" hint="Your company, team or project." optional />
      </Form>
    </EntryCard>
  );
}

export function Join({
  invitation,
  signedInAs,
}: {
  invitation: URLSearchParams;
  signedInAs?: string | null;
}) {
  const token = invitation.get("token");
  const footer = <a href="#/">{signedInAs ? "Back to the console" : "Sign in instead"}</a>;
  if (!token) {
    return (
      <EntryCard title="This link is not whole" footer={footer}>
        <p class="muted">It has no invitation in it. Copy the whole link, or ask for a new one.</p>
      </EntryCard>
    );
  }
  return (
    <EntryCard title="Accept your invitation" lead="Choose a password to join your team." footer={footer}>
      <Form submit="Accept invitation" onSubmit={(values) => submit(values, { invitation_token: token })}>
        {signedInAs && <p class="notice">Accepting signs {signedInAs} out of this browser.</p>}
        <AccountFields email={invitation.get("email")} />
      </Form>
    </EntryCard>
  );
}
