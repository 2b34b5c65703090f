import { verify } from "../../core/access/verify.js";
import type { Core } from "../../core/context.js";
import { newRequestId as randomRequestId } from "../../core/secrets.js";
import { type Address, publicUrlAt } from "../address.js";
import type { Verifier } from "./verifier.js";

/** A verifier that calls a backend in this process directly. */
export function localVerifier(
  core: Core,
  address: Address,
  newRequestId: () => string = randomRequestId,
): Verifier {
  return {
    verify: (attempt) => verify(core, attempt),
    newRequestId,
    scopes: core.scopes,
    onError: (error, requestId) => core.onError(error, requestId),
    publicUrl: (requestUrl) => publicUrlAt(address, requestUrl),
  };
}
