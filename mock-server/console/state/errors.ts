import { ConnectionError, TimeoutError, ValidationError } from "../../../src/index.js";

/** The message to show the user. The SDK's network error messages are for programmers, so they are replaced. */
export function messageOf(error: unknown): string {
  if (error instanceof ConnectionError) return "The server cannot be reached. Check your connection.";
  if (error instanceof TimeoutError) return "The server took too long to answer.";
  return error instanceof Error ? error.message : "Something went wrong.";
}

/** Throws a validation error shaped like the server's, so that the form shows it beside the field. */
export function throwFieldError(field: string, message: string): never {
  throw new ValidationError({ status: 400, code: "invalid_request", message, details: [{ field, message }] });
}
