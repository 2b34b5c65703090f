import type { ButtonHTMLAttributes, VNode } from "preact";
import { openDialog } from "../state/overlay.js";
import { capitalize } from "../state/text.js";
import { Icon } from "./icon.js";

export type ButtonVariant = "plain" | "primary" | "danger" | "quiet";

export function Button({ variant = "plain", ...rest }: ButtonHTMLAttributes & { variant?: ButtonVariant }) {
  return <button type="button" class={`button ${variant}`} {...rest} />;
}

/** A screen's main button, which opens the form for a new thing. */
export function AddButton({ label, opens }: { label: string; opens: VNode }) {
  return (
    <Button variant="primary" onClick={() => openDialog(opens)}>
      <Icon name="plus" />
      {label}
    </Button>
  );
}

interface RowActionProps {
  label: string;
  subject: string;
  opens: VNode;
  variant?: ButtonVariant;
}

/** A button in a table row. `subject` tells a screen reader which row it is for. */
export function RowAction({ label, subject, opens, variant = "quiet" }: RowActionProps) {
  return (
    <Button variant={variant} aria-label={`${label} ${subject}`} onClick={() => openDialog(opens)}>
      {label}
    </Button>
  );
}

interface SegmentedControlProps {
  label: string;
  options: readonly string[];
  value: string;
  onChange(option: string): void;
}

/** A choice of what a table shows. */
export function SegmentedControl({ label, options, value, onChange }: SegmentedControlProps) {
  return (
    <fieldset class="segments" aria-label={label}>
      {options.map((option) => (
        <Button key={option} variant="quiet" aria-pressed={option === value} onClick={() => onChange(option)}>
          {capitalize(option)}
        </Button>
      ))}
    </fieldset>
  );
}
