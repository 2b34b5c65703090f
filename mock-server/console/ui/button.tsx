import type { ButtonHTMLAttributes, VNode } from "preact";
import { openDialog } from "../state/overlay.js";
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

/** A button in a table row. A screen reader also hears which row. */
export function RowAction({ label, subject, opens }: { label: string; subject: string; opens: VNode }) {
  return (
    <Button look="quiet" aria-label={`${label} ${subject}`} onClick={() => openDialog(opens)}>
      {label}
    </Button>
  );
}
