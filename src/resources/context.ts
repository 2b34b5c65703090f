import type { Api } from "../transport/api.js";
import type { Transport } from "../transport/call.js";
import type { Credential } from "../transport/credential.js";
import type { Client } from "./client-types.js";

/** What a resource that makes other clients needs. */
export interface Context extends Transport {
  api: Api;
  /** A client with the same settings and another identity. */
  withCredential(credential: Credential): Client;
}
