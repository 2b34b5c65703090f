import type { Dataset } from "../../../src/index.js";
import { hasScope } from "../state/access.js";
import { useUser } from "../state/session.js";
import { formatDate } from "../state/time.js";
import { AddButton, RowAction } from "../ui/button.js";
import { Stack } from "../ui/cells.js";
import { Confirm, FormDialog, finishDialog } from "../ui/dialog.js";
import { TextField } from "../ui/fields.js";
import type { Values } from "../ui/form.js";
import { Page } from "../ui/page.js";
import { Empty } from "../ui/states.js";
import { PagedTable } from "../ui/table.js";

function DatasetForm({ dataset }: { dataset?: Dataset }) {
  const { client } = useUser();
  async function save({ text }: Values): Promise<void> {
    const input = { name: text("name"), description: text("description") || null };
    if (!dataset) await client.datasets.create(input);
    else {
      // A one-line field drops the line breaks of a description, so an untouched one is not sent.
      const isTouched = input.description !== (dataset.description?.replace(/[\r\n]/g, "").trim() || null);
      await client.datasets.update(dataset.dataset_id, isTouched ? input : { name: input.name });
    }
    finishDialog(dataset ? "Dataset saved." : "Dataset created.");
  }
  return (
    <FormDialog
      title={dataset ? `Edit ${dataset.name}` : "Create a dataset"}
      submit={dataset ? "Save changes" : "Create dataset"}
      onSubmit={save}
    >
      <TextField name="name" label="Name" initial={dataset?.name} />
      <TextField name="description" label="Description" initial={dataset?.description} optional />
    </FormDialog>
  );
}

function DeleteDataset({ dataset: { dataset_id, name } }: { dataset: Dataset }) {
  const { client } = useUser();
  return (
    <Confirm
      title={`Delete ${name}?`}
      confirm="Delete dataset"
      done="Dataset deleted."
      action={() => client.datasets.delete(dataset_id)}
    >
      It is taken off every key's allow-list, and no credential can reach it. This cannot be undone.
    </Confirm>
  );
}

function actionsOf(dataset: Dataset) {
  return (
    <>
      <RowAction label="Edit" subject={dataset.name} opens={<DatasetForm dataset={dataset} />} />
      <RowAction label="Delete" subject={dataset.name} opens={<DeleteDataset dataset={dataset} />} />
    </>
  );
}

export function Datasets() {
  const { client, me } = useUser();
  const mayWrite = hasScope(me, "datasets:write");
  return (
    <Page
      title="Datasets"
      lead="What a key can be limited to. Keyward keeps the name; the content stays in your own service."
      actions={mayWrite && <AddButton label="Create dataset" opens={<DatasetForm />} />}
    >
      <PagedTable<Dataset>
        label="Datasets"
        load={(page) => client.datasets.list(page)}
        idOf={(dataset) => dataset.dataset_id}
        columns={{
          Name: ({ name, description }) => (
            <Stack note={description}>
              <strong>{name}</strong>
            </Stack>
          ),
          Id: ({ dataset_id }) => <code>{dataset_id}</code>,
          Created: ({ created_at }) => formatDate(created_at),
        }}
        actions={mayWrite ? actionsOf : undefined}
        empty={
          <Empty icon="datasets" title="No datasets">
            Once there is one, a key can be limited to it.
          </Empty>
        }
      />
    </Page>
  );
}
