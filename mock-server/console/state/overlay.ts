import type { VNode } from "preact";
import { Store } from "./store.js";

const TOAST_LIFETIME = 6000;

/**
 * The open dialog. It is global, so that a new secret is still shown if the user left the form while the
 * request was in flight.
 */
export const dialog = new Store<VNode | undefined>(undefined);
export const toast = new Store("");
let toastTimer: number | undefined;

export function openDialog(content: VNode): void {
  dialog.set(content);
}

export function closeDialog(): void {
  dialog.set(undefined);
}

export function notify(message: string): void {
  toast.set(message);
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => toast.set(""), TOAST_LIFETIME);
}
