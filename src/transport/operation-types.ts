import type { CookieJar } from "../credentials/credential.js";
import type { paths } from "../generated/schema.js";
import type { Input } from "./arguments.js";
import type { Call } from "./call.js";

export type Method = "get" | "post" | "put" | "patch" | "delete";

export type PathWith<Verb extends Method> = {
  [Path in keyof paths]: paths[Path][Verb] extends { responses: unknown } ? Path : never;
}[keyof paths];

type Json<Part> =
  NonNullable<Part> extends { content: { "application/json": infer Content } } ? Content : undefined;

type Success<Operation> = Operation extends { responses: infer Responses }
  ? Json<Responses[keyof Responses & (200 | 201)]>
  : never;

/** An operation's answer, without its envelope. */
export type DataOf<Operation> = Success<Operation> extends { data: infer Data } ? Data : Success<Operation>;

export type ItemOf<Operation> = DataOf<Operation> extends (infer Item)[] ? Item : never;

/** What the SDK must know of an operation that its types do not say. */
export interface Traits extends Pick<Call, "repeatable" | "repeatWithin" | "doneIf"> {
  /** The field of the answer that holds a secret. */
  secret?: string;
  /** It takes no credential, so none is fetched or sent. */
  open?: boolean;
  /** It sends or sets the refresh cookie. */
  jar?: CookieJar;
}

/** The arguments of an operation, typed from the spec. */
export type Arguments<Operation> = Traits &
  (Operation extends { parameters: { path: infer Path } } ? { path: Path } : unknown) &
  (Operation extends { parameters: { query?: infer Query } } ? { query?: Input<Query> } : unknown) &
  (Operation extends { requestBody?: infer Body } ? { body?: Input<Json<Body>> } : unknown);
