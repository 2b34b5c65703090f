import { useRef } from "preact/hooks";
import type { Metadata } from "../../../../src/index.js";
import { throwFieldError } from "../../state/errors.js";
import { Button } from "../../ui/button.js";
import { FieldGroup } from "../../ui/fields.js";

const MAX_ENTRIES = 20;

export type Entry = [name: string, value: string];

export function MetadataField({ value, onChange }: { value: Entry[]; onChange(entries: Entry[]): void }) {
  const box = useRef<HTMLDivElement>(null);
  // Moves the focus after the next render, because the button that had it may be removed.
  const focusLast = (selector: string) =>
    setTimeout(() => [...(box.current?.querySelectorAll<HTMLElement>(selector) ?? [])].at(-1)?.focus());

  function add(): void {
    onChange([...value, ["", ""]]);
    focusLast("input:first-child");
  }
  function remove(at: number): void {
    onChange(value.toSpliced(at, 1));
    focusLast("button");
  }
  function input(entry: Entry, at: number, part: 0 | 1, label: string) {
    return (
      <input
        aria-label={`${label} of entry ${at + 1}`}
        placeholder={label}
        autoCapitalize="off"
        spellcheck={false}
        value={entry[part]}
        onInput={({ currentTarget }) =>
          onChange(value.with(at, entry.with(part, currentTarget.value) as Entry))
        }
      />
    );
  }

  return (
    <FieldGroup
      name="metadata"
      label="Metadata"
      hint="Your API gets these with each request. Keep secrets out."
    >
      <div ref={box} class="entries">
        {value.map((entry, at) => (
          <div key={at}>
            {input(entry, at, 0, "Name")}
            {input(entry, at, 1, "Value")}
            <Button variant="quiet" aria-label={`Remove entry ${at + 1}`} onClick={() => remove(at)}>
              Remove
            </Button>
          </div>
        ))}
        {value.length < MAX_ENTRIES && <Button onClick={add}>Add entry</Button>}
      </div>
    </FieldGroup>
  );
}

export function readMetadata(entries: Entry[]): Metadata {
  const filled = entries.filter(([name, value]) => name.trim() || value.trim());
  const names = new Set(filled.map(([name]) => name.trim()));
  if (names.has("")) throwFieldError("metadata", "Give each value a name.");
  if (names.size < filled.length) throwFieldError("metadata", "Two entries have the same name.");
  return Object.fromEntries(filled.map(([name, value]) => [name.trim(), value]));
}
