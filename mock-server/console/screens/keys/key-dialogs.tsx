import type { ApiKey, ApiKeyUpdate, KeyReview } from "../../../../src/index.js";
import { useUser } from "../../state/session.js";
import { isLive } from "../../state/status.js";
import { formatDateTime, serverNow } from "../../state/time.js";
import { FormDialog, finishDialog } from "../../ui/dialog.js";
import { RadioField } from "../../ui/fields.js";
import type { Values } from "../../ui/form.js";
import { showSecret } from "../../ui/secret.js";
import { type KeyDraft, KeyFormDialog } from "./key-form.js";
import { sameItems } from "./scope-picker.js";

/** Keyed by length in seconds. */
const GRACE_PERIODS = {
  0: { label: "At once", hint: "For a secret that has leaked" },
  3600: { label: "In 1 hour", hint: "Time for one deployment" },
  86400: { label: "In 24 hours", hint: "The usual choice" },
  604800: { label: "In 7 days", hint: "For a key that is used in many places" },
};

export function isInGracePeriod(key: ApiKey): boolean {
  const end = key.previous_secret_expires_at;
  return isLive(key) && end !== null && Date.parse(end) > serverNow();
}

export function CreateKey({ onCreated }: { onCreated(id: string): void }) {
  const { client } = useUser();
  async function create(draft: KeyDraft): Promise<void> {
    const { api_key_id, name, secret } = await client.keys.create(draft);
    onCreated(api_key_id);
    const advice = (
      <>
        This is the secret of <strong>{name}</strong>. Send it in the <code class="unbroken">X-API-Key</code>{" "}
        header, or give it to the SDK as <code>KEYWARD_API_KEY</code>.
      </>
    );
    showSecret({ title: "Key created", secret, advice });
  }
  return <KeyFormDialog title="Create a key" submit="Create key" onSubmit={create} />;
}

/** Only what the user changed, so that somebody else's change to another field is kept. */
function changesTo(key: ApiKey, draft: KeyDraft): ApiKeyUpdate {
  const {
    name,
    scopes,
    dataset_access_mode,
    dataset_ids,
    expires_at,
    credits,
    requests_per_minute,
    metadata,
  } = draft;
  const isSameCredits = credits?.limit === key.credits?.limit && credits?.refill === key.credits?.refill;
  const isSameDatasetAccess =
    dataset_access_mode === key.dataset_access_mode && sameItems(dataset_ids, key.dataset_ids);
  return {
    expires_at,
    ...(name !== key.name && { name }),
    ...(!sameItems(scopes, key.scopes) && { scopes }),
    ...(!isSameDatasetAccess && { dataset_access_mode, dataset_ids }),
    ...(!isSameCredits && { credits }),
    ...(requests_per_minute !== key.requests_per_minute && { requests_per_minute }),
    ...(JSON.stringify(metadata) !== JSON.stringify(key.metadata) && { metadata }),
  };
}

export function EditKey({ apiKey, review }: { apiKey: ApiKey; review?: KeyReview }) {
  const { client } = useUser();
  async function save(draft: KeyDraft): Promise<void> {
    await client.keys.update(apiKey.api_key_id, changesTo(apiKey, draft));
    finishDialog("Key saved.");
  }
  return (
    <KeyFormDialog
      title={`Edit ${apiKey.name}`}
      submit="Save changes"
      existing={apiKey}
      review={review}
      onSubmit={save}
    />
  );
}

export function RotateKey({ apiKey }: { apiKey: ApiKey }) {
  const { client } = useUser();
  async function rotate({ text }: Values): Promise<void> {
    const key = await client.keys.rotate(apiKey.api_key_id, { grace_seconds: Number(text("grace_seconds")) });
    const advice = isInGracePeriod(key)
      ? `The old secret works until ${formatDateTime(key.previous_secret_expires_at ?? "")}. Switch to this one before then.`
      : "The old secret has stopped working. Switch to this one.";
    showSecret({ title: "Key rotated", secret: key.secret, advice });
  }
  return (
    <FormDialog title={`Rotate ${apiKey.name}?`} submit="Rotate key" onSubmit={rotate}>
      <p>The key gets a new secret, and keeps its id, scopes, datasets and what it has spent.</p>
      {isInGracePeriod(apiKey) && (
        <p class="notice warn">
          The secret from before the last rotation still works. Rotating again ends it at once.
        </p>
      )}
      <RadioField
        name="grace_seconds"
        label="The current secret stops working"
        options={GRACE_PERIODS}
        initial="86400"
      />
    </FormDialog>
  );
}
