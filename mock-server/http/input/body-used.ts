import { ConfigurationError } from "../../../src/errors/errors.js";

/**
 * How runtimes and adapters word the error for a body that was already read. The Fetch standard says only
 * that it is a `TypeError`.
 */
const BODY_USED = /\b(?:body|(?:readable)?stream)\b.*\b(?:unusable|already|disturbed|locked)\b/i;

/** The host's mistake, so it is thrown: the caller gets 500, and `onError` is told. */
export class BodyAlreadyRead extends ConfigurationError {
  constructor() {
    super(
      "The request's body was read before it reached Keyward. Put Keyward ahead of the middleware that reads it, or use honoMount, expressMount or fastifyMount.",
    );
  }
}

/** Whether a read failed because the body was already read. */
export function isBodyUsedError(error: unknown): boolean {
  const { name, message } = Object(error);
  return error instanceof BodyAlreadyRead || (name === "TypeError" && BODY_USED.test(message));
}
