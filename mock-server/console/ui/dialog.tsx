import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { reload } from "../state/load.js";
import { closeDialog, notify } from "../state/overlay.js";
import { Form, type FormProps } from "./form.js";
import { focusHeading } from "./page.js";

interface DialogProps {
  title: string;
  wide?: boolean;
  children: ComponentChildren;
}

/** The browser's own modal, which traps the focus and closes on Escape. */
export function Dialog({ title, wide, children }: DialogProps) {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const modal = element.current as HTMLDialogElement;
    modal.showModal();
    modal.addEventListener("close", closeDialog);
    return () => {
      modal.removeEventListener("close", closeDialog);
      // Closing, unlike removal, hands the focus back to the button that opened it.
      modal.close();
      if (document.activeElement === document.body) focusHeading();
    };
  }, []);
  return (
    <dialog ref={element} class={wide ? "wide" : undefined} aria-labelledby={titleId}>
      <h2 id={titleId}>{title}</h2>
      {children}
    </dialog>
  );
}

export function FormDialog({ title, ...form }: Omit<FormProps, "onCancel"> & { title: string }) {
  return (
    <Dialog title={title}>
      <Form {...form} onCancel={closeDialog} />
    </Dialog>
  );
}

/** After a successful change: closes the dialog, reloads the screen and shows a toast. */
export function finishDialog(message: string): void {
  closeDialog();
  reload();
  notify(message);
}

interface ConfirmProps {
  title: string;
  confirm: string;
  /** The toast to show after success. */
  done: string;
  action(): Promise<unknown>;
  children: ComponentChildren;
}

/** Asks before something that cannot be undone. Cancel comes first, so it has the focus. */
export function Confirm({ title, confirm, done, action, children }: ConfirmProps) {
  async function proceed(): Promise<void> {
    await action();
    finishDialog(done);
    // The row that had the focus is about to be removed.
    setTimeout(focusHeading);
  }
  return (
    <FormDialog title={title} submit={confirm} variant="danger" onSubmit={proceed}>
      <p>{children}</p>
    </FormDialog>
  );
}
