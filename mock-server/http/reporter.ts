import { misconfigured } from "../../src/errors/errors.js";

/** An `onError` that throws or rejects must not cost the caller their answer, nor the host its process. */
export function readReporter(onError: (error: unknown) => unknown = console.error): (error: unknown) => void {
  if (typeof onError !== "function") misconfigured("onError must be a function.");
  return async (error) => {
    try {
      await onError(error);
    } catch {}
  };
}
