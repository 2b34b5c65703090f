import { ConnectionError, TimeoutError, ValidationError } from "../../../src/index.js";

/** The SDK's words for a network failure are meant for programmers. */
export function messageOf(error: unknown): string {
  if (error instanceof ConnectionError) return "The server cannot be reached. Check your connection.";
  if (error instanceof TimeoutError) return "The server took too long to answer.";
  return error instanceof Error ? error.message : "Something went wrong.";
}

/** Refuses a form as the server would, so that the message appears beside the field. */
export function refuseField(field: string, message: string): never {
  throw new ValidationError({ status: 400, code: "invalid_request", message, details: [{ field, message }] });
}
