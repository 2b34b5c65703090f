import type { Refusal } from "../../core/refusal.js";
import type { Exchange } from "../exchange.js";
import type { OperationId } from "../handlers/types.js";
import type { OperationSpec } from "../operation-spec.js";
import type { Params } from "../router.js";

/** A request that has found its operation. Its body is read but not yet looked at. */
export interface Call {
  exchange: Exchange;
  id: OperationId;
  spec: OperationSpec;
  params: Params;
  bytes: Uint8Array | Refusal | undefined;
}
