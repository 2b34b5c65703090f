import { useEffect, useState } from "preact/hooks";
import type { Names } from "../../state/names.js";
import { SelectField } from "../../ui/fields.js";

const DEBOUNCE_DELAY = 250;
/** Matches a whole secret, and captures the start that is part of `key_prefix` for every kind of key. */
const SECRET = /^(\S*?[_-][\da-f]{4})\S*[\da-f]{24}$/i;

/** What to ask the server for. A secret is cut to the start of its prefix, to keep it out of URLs. */
function termOf(typed: string): string {
  return typed
    .trim()
    .replace(/(?:…|\.\.\.)$/, "")
    .replace(SECRET, "$1")
    .slice(0, 200);
}

export function SearchBox({ term, onSearch }: { term: string; onSearch(term: string): void }) {
  const [typed, setTyped] = useState(term);
  // Follow the URL when something else changes it, such as the Back button.
  useEffect(() => setTyped((text) => (termOf(text) === term ? text : term)), [term]);
  useEffect(() => {
    if (termOf(typed) === term) return;
    const timer = setTimeout(() => onSearch(termOf(typed)), DEBOUNCE_DELAY);
    return () => clearTimeout(timer);
  }, [typed, term, onSearch]);
  return (
    <label class="field">
      <span class="label">Find</span>
      <input
        type="search"
        placeholder="Part of a name or prefix"
        autoComplete="off"
        spellcheck={false}
        value={typed}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      />
    </label>
  );
}

export function CreatorFilter({
  names,
  value,
  onChange,
}: {
  names: Names;
  value: string;
  onChange(id: string): void;
}) {
  const creators = new Map([["", "Anyone"]]);
  for (const [id, name] of names) if (id && /^(usr|key)_/.test(id)) creators.set(id, name);
  if (!creators.has(value)) creators.set(value, names.get(value) ?? value);
  return <SelectField name="created_by" label="Made by" options={[...creators]} {...{ value, onChange }} />;
}
