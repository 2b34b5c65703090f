import type { Client } from "../client.js";
import type { Credential } from "../credentials/credential.js";
import type { Api } from "../transport/api.js";
import type { Link } from "../transport/call.js";

/** What a resource that makes other clients needs. */
export interface Context extends Link {
  api: Api;
  /** A client with the same settings and another identity. */
  withCredential(credential: Credential): Client;
}
