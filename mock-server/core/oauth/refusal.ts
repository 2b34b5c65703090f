import { Refused, refusal } from "../refusal.js";

/** The errors that only OAuth has. The others follow from a refusal's status. */
export type OAuthOnlyError =
  | "invalid_grant"
  | "invalid_scope"
  | "invalid_target"
  | "unsupported_grant_type"
  | "unsupported_response_type"
  | "unsupported_token_type";

export class OAuthRefused extends Refused {
  constructor(
    readonly error: OAuthOnlyError,
    message: string,
  ) {
    super(refusal("invalid_request", message));
  }
}
