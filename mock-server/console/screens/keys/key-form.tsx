import { useLayoutEffect, useState } from "preact/hooks";
import { KEY_KINDS } from "../../../../src/generated/enums.js";
import type {
  ApiKey,
  Dataset,
  KeyKind,
  KeyReview,
  Metadata,
  Scope,
  ScopeInfo,
  Tenant,
} from "../../../../src/index.js";
import { hasScope } from "../../state/access.js";
import { throwFieldError } from "../../state/errors.js";
import { collectItems, LARGEST_PAGE, useLoad } from "../../state/load.js";
import { closeDialog } from "../../state/overlay.js";
import { useUser } from "../../state/session.js";
import { capitalize } from "../../state/text.js";
import { Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { ExpiryField, readExpiry } from "../../ui/expiry.js";
import { SelectField, TextField } from "../../ui/fields.js";
import { Form, type Values } from "../../ui/form.js";
import { Loaded } from "../../ui/states.js";
import { type DatasetAccess, DatasetPicker } from "./dataset-picker.js";
import { Advice } from "./findings.js";
import { LimitFields, type Limits, readLimits } from "./limit-fields.js";
import { MetadataField, readMetadata } from "./metadata-field.js";
import { ScopePicker } from "./scope-picker.js";

const KIND_HINTS: Record<KeyKind, string> = {
  standard: "Belongs to the tenant, not to you.",
  service: "Like standard, but never admin:*.",
  personal: "Ends when you leave the tenant.",
};
const ALLOWS_ADMIN_SCOPE: Record<KeyKind, boolean> = { standard: true, service: false, personal: true };
const EVERY_DATASET: DatasetAccess = { dataset_access_mode: "all_available", dataset_ids: [] };

export interface KeyDraft extends DatasetAccess, Limits {
  name: string;
  kind: KeyKind;
  scopes: Scope[];
  expires_at: string | null | undefined;
  metadata: Metadata;
}

interface Props {
  title: string;
  submit: string;
  existing?: ApiKey;
  review?: KeyReview;
  onSubmit(draft: KeyDraft): Promise<void>;
}

interface Choices {
  catalog: ScopeInfo[];
  datasets: Dataset[];
  tenant: Tenant;
}

/** The form for a new or existing key. It first loads the scopes, datasets and key policy. */
export function KeyFormDialog(props: Props) {
  const { client } = useUser();
  const choices = useLoad(async (): Promise<Choices> => {
    const [catalog, datasets, tenant] = await Promise.all([
      client.tenant.scopes(LARGEST_PAGE).all(),
      collectItems(client.datasets.list(LARGEST_PAGE)),
      client.tenant.get(),
    ]);
    return { catalog, datasets, tenant };
  });
  return (
    <Dialog title={props.title} wide>
      {choices.data ? (
        <KeyForm {...props} {...choices.data} />
      ) : (
        <>
          <div class="fields">
            <Loaded from={choices}>{() => null}</Loaded>
          </div>
          <div class="buttons">
            <Button onClick={closeDialog}>Cancel</Button>
          </div>
        </>
      )}
    </Dialog>
  );
}

function KeyForm({ submit, existing, review, onSubmit, catalog, datasets, tenant }: Props & Choices) {
  const { me } = useUser();
  const managesKeys = hasScope(me, "keys:write");
  const [kind, setKind] = useState<KeyKind>(existing?.kind ?? (managesKeys ? "standard" : "personal"));
  const [picked, setPicked] = useState(existing?.scopes ?? []);
  const [datasetAccess, setDatasetAccess] = useState<DatasetAccess>(existing ?? EVERY_DATASET);
  const [entries, setEntries] = useState(Object.entries(existing?.metadata ?? {}));
  const isOffered = (scope: Scope) =>
    hasScope(me, scope) && (scope !== "admin:*" || ALLOWS_ADMIN_SCOPE[kind]);
  const scopes = picked.filter(isOffered);

  // The dialog opened before there was a field to focus.
  useLayoutEffect(() => document.querySelector<HTMLElement>("dialog input")?.focus(), []);

  function send(values: Values): Promise<void> {
    const name = values.text("name") || throwFieldError("name", "Give the key a name.");
    if (scopes.length === 0) throwFieldError("scopes", "Choose at least one scope.");
    const { dataset_access_mode, dataset_ids } =
      datasetAccess.dataset_access_mode === "allow_list" ? datasetAccess : EVERY_DATASET;
    return onSubmit({
      name,
      kind,
      scopes,
      dataset_access_mode,
      dataset_ids,
      expires_at: readExpiry(values),
      ...readLimits(values),
      metadata: readMetadata(entries),
    });
  }

  return (
    <Form submit={submit} onSubmit={send} onCancel={closeDialog}>
      <div class="across">
        <TextField
          name="name"
          label="Name"
          initial={existing?.name}
          hint={existing ? <code>{existing.api_key_id}</code> : "Name it for what will use it."}
        />
        {managesKeys && !existing && (
          <SelectField
            name="kind"
            label="Kind"
            hint={KIND_HINTS[kind]}
            options={KEY_KINDS.map((option) => [option, capitalize(option)])}
            value={kind}
            onChange={(option) => setKind(option as KeyKind)}
          />
        )}
        <ExpiryField policy={tenant.key_policy} existing={existing} />
      </div>
      {review && <Advice review={review} onNarrow={setPicked} />}
      <ScopePicker
        offered={catalog.filter(({ scope }) => isOffered(scope))}
        value={scopes}
        onChange={setPicked}
      />
      <DatasetPicker datasets={datasets} value={datasetAccess} onChange={setDatasetAccess} />
      <LimitFields existing={existing} tierRate={tenant.requests_per_minute} />
      <MetadataField value={entries} onChange={setEntries} />
    </Form>
  );
}
