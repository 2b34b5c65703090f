import { useState } from "preact/hooks";
import type { KeyPolicy } from "../../../src/index.js";
import { useLoad } from "../state/load.js";
import { notify } from "../state/overlay.js";
import { reloadUser, useUser } from "../state/session.js";
import { capitalize } from "../state/text.js";
import { formatDate } from "../state/time.js";
import { Choice, TextField } from "../ui/fields.js";
import { Form, type Values } from "../ui/form.js";
import { Facts, Page, Section } from "../ui/page.js";
import { readLimit } from "../ui/read-limit.js";
import { Loaded } from "../ui/states.js";

const MAX_LIFETIME = "key_policy.max_lifetime_days";

function NameForm({ name }: { name: string }) {
  const { client } = useUser();
  async function save({ text }: Values): Promise<void> {
    await client.tenant.update({ name: text("name") });
    await reloadUser();
    notify("Name saved.");
  }
  return (
    <Section title="Tenant">
      <div class="card">
        <Form submit="Save name" variant="plain" onSubmit={save}>
          <TextField name="name" label="Name" initial={name} />
        </Form>
      </div>
    </Section>
  );
}

function PolicyForm({ policy }: { policy: KeyPolicy }) {
  const { client } = useUser();
  const [requireExpiry, setRequireExpiry] = useState(policy.require_expiry);
  async function save(values: Values): Promise<void> {
    await client.tenant.update({
      key_policy: { require_expiry: requireExpiry, max_lifetime_days: readLimit(values, MAX_LIFETIME, 90) },
    });
    notify("Key policy saved.");
  }
  return (
    <Section
      title="Key policy"
      lead="It applies to keys that are made, or given another expiry, from now on."
    >
      <div class="card">
        <Form submit="Save policy" variant="plain" onSubmit={save}>
          <Choice
            label="Require an expiry"
            hint="No key can be made to last for ever."
            checked={requireExpiry}
            onChange={setRequireExpiry}
          />
          <TextField
            name={MAX_LIFETIME}
            label="Longest lifetime in days"
            hint="Counted from a key's creation. Leave it empty for no limit."
            inputMode="numeric"
            initial={policy.max_lifetime_days?.toString()}
            optional
          />
        </Form>
      </div>
    </Section>
  );
}

export function Settings() {
  const { client } = useUser();
  const tenant = useLoad(() => client.tenant.get());
  return (
    <Page
      title="Settings"
      lead="These apply to everyone in the tenant. Only the server's operator sets the tier."
    >
      <Loaded from={tenant}>
        {({ name, tier, created_at, tenant_id, key_policy }) => (
          <>
            <Facts
              facts={{
                Tier: capitalize(tier),
                Created: formatDate(created_at),
                Id: <code>{tenant_id}</code>,
              }}
            />
            <NameForm name={name} />
            <PolicyForm policy={key_policy} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
