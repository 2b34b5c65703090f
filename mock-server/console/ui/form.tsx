import { type ComponentChildren, createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { ApiError } from "../../../src/index.js";
import { withAuthErrorHandling } from "../state/session.js";
import { Button, type ButtonVariant } from "./button.js";
import { ErrorNotice } from "./states.js";

/** Reads a form's fields by name. */
export interface Values {
  /** Without outer spaces. Empty if the form has no such field. */
  text(name: string): string;
  /** As typed, for passwords. */
  exact(name: string): string;
}

interface FormErrors {
  byField: ReadonlyMap<string, string>;
  /** An error that belongs to no visible field. */
  general?: unknown;
}

export interface FormProps {
  submit: string;
  variant?: ButtonVariant;
  onSubmit(values: Values, form: HTMLFormElement): Promise<unknown>;
  onCancel?(): void;
  children: ComponentChildren;
}

const NO_ERRORS: FormErrors = { byField: new Map() };
const ErrorsContext = createContext(NO_ERRORS);

export function useFieldError(name: string): string | undefined {
  return useContext(ErrorsContext).byField.get(name);
}

function valuesOf(form: HTMLFormElement): Values {
  const data = new FormData(form);
  const exact = (name: string) => String(data.get(name) ?? "");
  return { exact, text: (name) => exact(name).trim() };
}

function hasField(name: string, form: HTMLFormElement): boolean {
  return form.querySelector(`[data-field="${CSS.escape(name)}"]`) !== null;
}

/** An error about a part, such as `scopes[2]` or `credits.limit`, goes to the field for the whole. */
function fieldOf(name: string, form: HTMLFormElement): string {
  return hasField(name, form) ? name : name.replace(/[.[].*/s, "");
}

function toFormErrors(error: unknown, form: HTMLFormElement): FormErrors {
  const details = error instanceof ApiError ? error.details : [];
  const fieldErrors = details
    .map(({ field, message }) => [fieldOf(field, form), message] as const)
    .filter(([field]) => hasField(field, form));
  const allHaveFields = fieldErrors.length > 0 && fieldErrors.length === details.length;
  return { byField: new Map(fieldErrors), general: allHaveFields ? undefined : error };
}

/** Prevents double submits, keeps what was typed after a failure, and shows each error beside its field. */
export function Form({ submit, variant = "primary", onSubmit, onCancel, children }: FormProps) {
  const element = useRef<HTMLFormElement>(null);
  // State alone would let a second submit in before the next render.
  const isSending = useRef(false);
  const [isBusy, setBusy] = useState(false);
  const [errors, setErrors] = useState(NO_ERRORS);

  // Not a layout effect, which would run before the fields have rendered their errors.
  useEffect(() => {
    if (errors === NO_ERRORS) return;
    element.current?.querySelector<HTMLElement>(".invalid :is(input, select)")?.focus();
    element.current?.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
  }, [errors]);

  async function send(event: Event): Promise<void> {
    event.preventDefault();
    const form = element.current;
    if (isSending.current || !form) return;
    isSending.current = true;
    setBusy(true);
    setErrors(NO_ERRORS);
    try {
      await withAuthErrorHandling(() => onSubmit(valuesOf(form), form));
    } catch (error) {
      setErrors(toFormErrors(error, form));
    }
    isSending.current = false;
    setBusy(false);
  }

  return (
    <form ref={element} method="post" noValidate onSubmit={send}>
      <div class="fields">
        <ErrorsContext.Provider value={errors}>{children}</ErrorsContext.Provider>
        {errors.general !== undefined && <ErrorNotice error={errors.general} />}
      </div>
      <div class="buttons">
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button type="submit" variant={variant} aria-disabled={isBusy}>
          {submit}
        </Button>
      </div>
    </form>
  );
}
