import type { Client } from "../client.js";
import type { Credential } from "../credentials/credential.js";
import type { Link } from "../transport/call.js";
import type { Wire } from "../transport/wire.js";

/** What a resource that makes other clients needs. */
export interface Context extends Link {
  wire: Wire;
  /** A client with the same settings and another identity. */
  withCredential(credential: Credential): Client;
}
