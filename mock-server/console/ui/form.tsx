import { type ComponentChildren, createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { ApiError } from "../../../src/index.js";
import { inSession } from "../state/session.js";
import { Button, type Look } from "./button.js";
import { Problem } from "./states.js";

/** Reads a form's fields by name. */
export interface Values {
  /** Without outer spaces. Empty if the form has no such field. */
  text(name: string): string;
  /** As typed, for passwords. */
  exact(name: string): string;
}

interface Failure {
  byField: ReadonlyMap<string, string>;
  /** An error that belongs to no field on show. */
  general?: unknown;
}

export interface FormProps {
  submit: string;
  look?: Look;
  onSubmit(values: Values, form: HTMLFormElement): Promise<unknown>;
  onCancel?(): void;
  children: ComponentChildren;
}

const NO_FAILURE: Failure = { byField: new Map() };
const FailureContext = createContext(NO_FAILURE);

export function useFieldError(name: string): string | undefined {
  return useContext(FailureContext).byField.get(name);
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

function place(error: unknown, form: HTMLFormElement): Failure {
  const details = error instanceof ApiError ? error.details : [];
  const placed = details
    .map(({ field, message }) => [fieldOf(field, form), message] as const)
    .filter(([field]) => hasField(field, form));
  const isAllPlaced = placed.length > 0 && placed.length === details.length;
  return { byField: new Map(placed), general: isAllPlaced ? undefined : error };
}

/** Submits once at a time, keeps what was typed after a failure, and puts each error beside its field. */
export function Form({ submit, look = "primary", onSubmit, onCancel, children }: FormProps) {
  const element = useRef<HTMLFormElement>(null);
  // State alone would let a second submit in before the next render.
  const isSending = useRef(false);
  const [isBusy, setBusy] = useState(false);
  const [failure, setFailure] = useState(NO_FAILURE);

  // Not a layout effect, which runs before the fields have heard of their errors.
  useEffect(() => {
    if (failure === NO_FAILURE) return;
    element.current?.querySelector<HTMLElement>(".invalid :is(input, select)")?.focus();
    element.current?.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
  }, [failure]);

  async function send(event: Event): Promise<void> {
    event.preventDefault();
    const form = element.current;
    if (isSending.current || !form) return;
    isSending.current = true;
    setBusy(true);
    setFailure(NO_FAILURE);
    try {
      await inSession(() => onSubmit(valuesOf(form), form));
    } catch (error) {
      setFailure(place(error, form));
    }
    isSending.current = false;
    setBusy(false);
  }

  return (
    <form ref={element} method="post" noValidate onSubmit={send}>
      <div class="fields">
        <FailureContext.Provider value={failure}>{children}</FailureContext.Provider>
        {failure.general !== undefined && <Problem error={failure.general} />}
      </div>
      <div class="buttons">
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button type="submit" look={look} aria-disabled={isBusy}>
          {submit}
        </Button>
      </div>
    </form>
  );
}
