import type { ApiKey } from "../../../../src/index.js";
import { useUser } from "../../state/session.js";
import { fromNow } from "../../state/time.js";
import { Confirm, FormDialog, finishDialog } from "../../ui/dialog.js";

export function SuspendKey({ apiKey: { api_key_id, name } }: { apiKey: ApiKey }) {
  const { client } = useUser();
  return (
    <Confirm
      title={`Suspend ${name}?`}
      confirm="Suspend key"
      done="Key suspended."
      action={() => client.keys.update(api_key_id, { suspended: true })}
    >
      The key and its sessions stop working at once, until it is resumed. It keeps its secret and its credits.
    </Confirm>
  );
}

export function ResumeKey({ apiKey: { api_key_id, name } }: { apiKey: ApiKey }) {
  const { client } = useUser();
  async function resume(): Promise<void> {
    await client.keys.update(api_key_id, { suspended: false });
    finishDialog("Key resumed.");
  }
  return (
    <FormDialog title={`Resume ${name}?`} submit="Resume key" onSubmit={resume}>
      <p>
        The key works again, and so do its sessions that have not expired. If its secret leaked, rotate it
        first.
      </p>
    </FormDialog>
  );
}

export function RevokeKey({ apiKey: { api_key_id, name, last_used_at } }: { apiKey: ApiKey }) {
  const { client } = useUser();
  return (
    <Confirm
      title={`Revoke ${name}?`}
      confirm="Revoke key"
      done="Key revoked."
      action={() => client.keys.revoke(api_key_id)}
    >
      The key and its sessions stop working at once. This cannot be undone.{" "}
      {last_used_at ? `It was last used ${fromNow(last_used_at)}.` : "It has never been used."}
    </Confirm>
  );
}
