/** Something the backend depends on cannot serve now. Requests get 503 and may be tried again. */
export class UnavailableError extends Error {
  override name = "UnavailableError";
}
