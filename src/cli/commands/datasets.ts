import type { Command } from "commander";
import type { Dataset } from "../../index.js";
import { type Field, timeField } from "../../terminal/fields.js";
import { readId } from "../../terminal/flag-values.js";
import { succeed } from "../../terminal/messages.js";
import { askText, confirm } from "../../terminal/prompts.js";
import type { Cli } from "../cli.js";
import { type ConfirmFlags, confirmOption, define, gather, type ListFlags, limitOption } from "./define.js";

interface DatasetFlags {
  name?: string;
  description?: string;
}

const FIELDS: Field<Dataset>[] = [
  { label: "ID", value: (dataset) => dataset.dataset_id },
  { label: "Name", value: (dataset) => dataset.name, ifNarrow: "shorten" },
  { label: "Description", value: (dataset) => dataset.description, ifNarrow: "shorten" },
  timeField("Created", "created_at", "drop"),
];

export function addDatasets(program: Command, cli: Cli): void {
  const example = 'datasets create --name Legal --description "Contracts and filings"';
  const datasets = define(
    program,
    "datasets",
    "Manage what a key can be limited to",
    "datasets list",
    example,
  );
  const defineForDataset = (verb: string, description: string, flags = "") =>
    define(datasets, verb, description, `datasets ${verb} DATASET_ID${flags}`).argument(
      "<dataset-id>",
      "the dataset's id",
      readId,
    );

  define(datasets, "create", "Make a dataset", example)
    .option("--name <name>", "its name")
    .option("--description <text>", "what it holds")
    .action(async (flags: DatasetFlags) => {
      const client = await cli.client();
      const name = flags.name ?? (await askText("Name of the dataset", "Pass --name."));
      const dataset = await client.datasets.create({ name, description: flags.description });
      succeed(`Created the dataset "${dataset.name}".`);
      cli.output.details(dataset, FIELDS);
    });

  define(datasets, "list", "List the datasets that you reach", "datasets list")
    .addOption(limitOption())
    .action(async (flags: ListFlags) => {
      cli.output.list(await gather((await cli.client()).datasets.list, flags), FIELDS, "No datasets.");
    });

  defineForDataset("show", "Show one dataset").action(async (id: string) =>
    cli.output.details(await (await cli.client()).datasets.get(id), FIELDS),
  );

  defineForDataset("update", "Change a dataset's name or description", " --name Contracts")
    .option("--name <name>", "its new name")
    .option("--description <text>", 'its new description; "" clears it')
    .action(async (id: string, { name, description }: DatasetFlags, command: Command) => {
      if ((name ?? description) === undefined)
        command.error("nothing to change: pass --name or --description");
      const changes = { name, description: description === "" ? null : description };
      const dataset = await (await cli.client()).datasets.update(id, changes);
      succeed(`Updated the dataset "${dataset.name}".`);
      cli.output.details(dataset, FIELDS);
    });

  defineForDataset("delete", "Delete a dataset, and take it off every allow-list", " --confirm")
    .addOption(confirmOption())
    .action(async (id: string, flags: ConfirmFlags) => {
      const api = (await cli.client()).datasets;
      await confirm(flags, async () => `Delete the dataset "${(await api.get(id)).name}" for good?`);
      await api.delete(id);
      cli.output.done(`Deleted the dataset ${id}.`, { dataset_id: id, removed: true });
    });
}
