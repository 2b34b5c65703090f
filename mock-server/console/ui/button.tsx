import type { ButtonHTMLAttributes, VNode } from "preact";
import { openDialog } from "../state/overlay.js";
import { capitalize } from "../state/text.js";
import { Icon } from "./icon.js";

export type Look = "plain" | "primary" | "danger" | "quiet";

export function Button({ look = "plain", ...rest }: ButtonHTMLAttributes & { look?: Look }) {
  return <button type="button" class={`button ${look}`} {...rest} />;
}

/** A screen's main button, which opens the form for a new thing. */
export function AddButton({ label, opens }: { label: string; opens: VNode }) {
  return (
    <Button look="primary" onClick={() => openDialog(opens)}>
      <Icon name="plus" />
      {label}
    </Button>
  );
}

interface RowActionProps {
  label: string;
  subject: string;
  opens: VNode;
  look?: Look;
}

/** A button in a table row. A screen reader also hears which row. */
export function RowAction({ label, subject, opens, look = "quiet" }: RowActionProps) {
  return (
    <Button look={look} aria-label={`${label} ${subject}`} onClick={() => openDialog(opens)}>
      {label}
    </Button>
  );
}

interface SegmentsProps {
  label: string;
  options: readonly string[];
  value: string;
  onChange(option: string): void;
}

/** A choice of what a table shows. */
export function Segments({ label, options, value, onChange }: SegmentsProps) {
  return (
    <fieldset class="segments" aria-label={label}>
      {options.map((option) => (
        <Button key={option} look="quiet" aria-pressed={option === value} onClick={() => onChange(option)}>
          {capitalize(option)}
        </Button>
      ))}
    </fieldset>
  );
}
