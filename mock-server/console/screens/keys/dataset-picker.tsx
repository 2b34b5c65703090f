import { useState } from "preact/hooks";
import type { ApiKey, Dataset } from "../../../../src/index.js";
import { count } from "../../state/text.js";
import { Choice, FieldGroup } from "../../ui/fields.js";

const MIN_DATASETS_FOR_FILTER = 9;
const MAX_SHOWN = 100;

export type DatasetAccess = Pick<ApiKey, "dataset_access_mode" | "dataset_ids">;

interface Props {
  datasets: Dataset[];
  value: DatasetAccess;
  onChange(access: DatasetAccess): void;
}

const MODES = [
  { mode: "all_available", label: "All datasets", hint: "Future ones too" },
  { mode: "allow_list", label: "Only some", hint: "Any other is refused" },
] as const;

export function DatasetPicker({ datasets, value, onChange }: Props) {
  return (
    <FieldGroup name="dataset_ids" label="Datasets">
      <div class="choices columns">
        {MODES.map(({ mode, ...text }) => (
          <Choice
            key={mode}
            group="dataset_access_mode"
            checked={value.dataset_access_mode === mode}
            onChange={() => onChange({ ...value, dataset_access_mode: mode })}
            {...text}
          />
        ))}
      </div>
      {value.dataset_access_mode === "allow_list" && <AllowList {...{ datasets, value, onChange }} />}
    </FieldGroup>
  );
}

function AllowList({ datasets, value, onChange }: Props) {
  const [filter, setFilter] = useState("");
  const ids = value.dataset_ids;
  const term = filter.trim().toLowerCase();
  const matches = datasets.filter(({ name, dataset_id }) =>
    `${name} ${dataset_id}`.toLowerCase().includes(term),
  );
  const toggle = (id: string, checked: boolean) =>
    onChange({ ...value, dataset_ids: checked ? [...ids, id] : ids.filter((other) => other !== id) });
  return (
    <>
      {datasets.length >= MIN_DATASETS_FOR_FILTER && (
        <input
          type="search"
          aria-label="Filter datasets"
          placeholder="Filter by name or id"
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
          onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
        />
      )}
      {matches.length > 0 && (
        <div class="choices columns scrolling">
          {matches.slice(0, MAX_SHOWN).map(({ dataset_id, name }) => (
            <Choice
              key={dataset_id}
              label={name}
              hint={dataset_id}
              checked={ids.includes(dataset_id)}
              onChange={(checked) => toggle(dataset_id, checked)}
            />
          ))}
        </div>
      )}
      <p class="tally" role="status">
        {ids.length === 0
          ? "With none chosen, the key reaches no dataset."
          : `${count(ids.length, "dataset")} chosen.`}
        {matches.length > MAX_SHOWN && ` Showing the first ${MAX_SHOWN}; filter to find the others.`}
        {matches.length === 0 && term && " Nothing matches the filter."}
      </p>
    </>
  );
}
