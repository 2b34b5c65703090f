import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import { useFieldError } from "./form.js";

interface FieldProps {
  /** The API's name for the field, used to match the server's errors to it. */
  name: string;
  label: string;
  hint?: ComponentChildren;
}

/**
 * Puts the label before a server message, which is a fragment. The console's own are full sentences already.
 */
function toSentence(label: string, message: string): string {
  return /^[A-Z]/.test(message) ? message : `${label} ${message}${message.endsWith("?") ? "" : "."}`;
}

function useField({ name, label, hint }: FieldProps) {
  const id = useId();
  const error = useFieldError(name);
  const text = error ? toSentence(label, error) : hint;
  return {
    frame: { class: error ? "field invalid" : "field", "data-field": name },
    control: {
      id,
      name,
      "aria-invalid": error !== undefined,
      "aria-describedby": text ? `${id}-note` : undefined,
    },
    note: text && (
      <small key={error} id={`${id}-note`} role={error ? "alert" : undefined}>
        {text}
      </small>
    ),
  };
}

interface TextProps extends FieldProps {
  type?: "text" | "password" | "date";
  initial?: string | null;
  optional?: boolean;
  placeholder?: string;
  autoComplete?: string;
  inputMode?: "email" | "numeric";
}

export function TextField({ initial, optional, autoComplete = "off", ...props }: TextProps) {
  const { frame, control, note } = useField(props);
  return (
    <div {...frame}>
      <label for={control.id}>
        {props.label}
        {optional && <span class="muted"> (optional)</span>}
      </label>
      <input
        {...control}
        type={props.type as "text"}
        defaultValue={initial ?? ""}
        required={!optional}
        placeholder={props.placeholder}
        autoComplete={autoComplete}
        inputMode={props.inputMode}
        autoCapitalize="off"
        spellcheck={false}
      />
      {note}
    </div>
  );
}

/** Not `type="email"`, which would rewrite an international domain before the server sees it. */
export function EmailField(props: Pick<TextProps, "initial" | "autoComplete" | "hint">) {
  return <TextField name="email" label="Email" inputMode="email" {...props} />;
}

interface SelectProps extends FieldProps {
  options: (readonly [value: string, label: string])[];
  value: string;
  onChange(value: string): void;
}

export function SelectField({ options, value, onChange, ...props }: SelectProps) {
  const { frame, control, note } = useField(props);
  return (
    <div {...frame}>
      <label for={control.id}>{props.label}</label>
      <select {...control} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {options.map(([option, label]) => (
          <option key={option} value={option}>
            {label}
          </option>
        ))}
      </select>
      {note}
    </div>
  );
}

/** Several controls under one label and one error. */
export function FieldGroup({ children, ...props }: FieldProps & { children: ComponentChildren }) {
  const { frame, control, note } = useField(props);
  return (
    <fieldset {...frame} aria-describedby={control["aria-describedby"]}>
      <legend>{props.label}</legend>
      {note}
      {children}
    </fieldset>
  );
}

interface ChoiceProps {
  /** Makes it a radio button of this group, not a checkbox. */
  group?: string;
  value?: string;
  label: ComponentChildren;
  hint?: string;
  checked: boolean;
  onChange(checked: boolean): void;
}

export function Choice({ group, value, label, hint, checked, onChange }: ChoiceProps) {
  return (
    <label class="choice">
      <input
        type={(group ? "radio" : "checkbox") as "radio"}
        name={group}
        value={value}
        checked={checked}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      <span>
        {label} {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

interface RadioProps extends FieldProps {
  options: Record<string, { label: string; hint: string }>;
  initial: string;
}

export function RadioField({ options, initial, ...props }: RadioProps) {
  const [chosen, setChosen] = useState(initial);
  return (
    <FieldGroup {...props}>
      <div class="choices">
        {Object.entries(options).map(([value, text]) => (
          <Choice
            key={value}
            group={props.name}
            value={value}
            checked={value === chosen}
            onChange={() => setChosen(value)}
            {...text}
          />
        ))}
      </div>
    </FieldGroup>
  );
}
