// Generated from openapi.yaml by `npm run generate`. Do not edit.
import type { components } from "./schema.js";

/** The scopes that every server knows. */
export type BuiltInScope = "datasets:read" | "search:query" | "runs:read" | "context:documents" | "context:calendar" | "context:finance" | "usage:read" | "datasets:write" | "objects:write" | "runs:write" | "keys:write" | "billing:read" | "keys:verify" | "admin:*";

/** A member's rank, from lowest to highest. */
export type Role = components["schemas"]["Role"];

/** A role that can be given. `owner` never is. */
export type AssignableRole = components["schemas"]["AssignableRole"];

/** A role that a robot can have. */
export type RobotRole = components["schemas"]["RobotRole"];

/** What sort of credential made the request. */
export type PrincipalKind = components["schemas"]["PrincipalKind"];

/** A `standard` or `service` key belongs to the tenant, and a service key cannot hold `admin:*`. A `personal` key belongs to one user, is cut to their role and ends with them. */
export type KeyKind = components["schemas"]["KeyKind"];

/** A credential is expired from the instant of `expires_at`. Revocation is final. */
export type CredentialStatus = components["schemas"]["CredentialStatus"];

/** `all_available` reaches every dataset, future ones too. `allow_list` reaches only `dataset_ids`. */
export type DatasetAccessMode = components["schemas"]["DatasetAccessMode"];

/** The stable reason for a refusal. */
export type ErrorCode = components["schemas"]["ErrorCode"];

/** One fault in the input. */
export type ErrorDetail = components["schemas"]["ErrorDetail"];

/** The server and its store answer. */
export type Health = components["schemas"]["Health"];

/** Who a credential is, and what it may do now. */
export type Principal = components["schemas"]["Principal"];

/** The caller's principal, with names. */
export type Me = components["schemas"]["Me"];

/** A new user. */
export type SignupInput = components["schemas"]["SignupInput"];

/** A user's email and password. */
export type LoginInput = components["schemas"]["LoginInput"];

/** A change of password. */
export type PasswordInput = components["schemas"]["PasswordInput"];

/** A login token, shown once. */
export type LoginToken = components["schemas"]["LoginToken"];

/** A JWT for 15 minutes. */
export type AccessToken = components["schemas"]["AccessToken"];

/** One place where a user is signed in. */
export type Login = components["schemas"]["Login"];

/** Rules for keys made, or given another expiry, from now on. */
export type KeyPolicy = components["schemas"]["KeyPolicy"];

/** The isolation boundary: a workspace or project. */
export type Tenant = components["schemas"]["Tenant"];

/** Changes to a tenant. Fields left out stay as they are. */
export type TenantUpdate = components["schemas"]["TenantUpdate"];

/** A scope that this server knows. */
export type ScopeInfo = components["schemas"]["ScopeInfo"];

/** A key, without its secret. */
export type ApiKey = components["schemas"]["ApiKey"];

/** A key with its secret, shown once. */
export type CreatedApiKey = components["schemas"]["CreatedApiKey"];

/** A new key. */
export type ApiKeyInput = components["schemas"]["ApiKeyInput"];

/** Changes to a key. Fields left out stay as they are. */
export type ApiKeyUpdate = components["schemas"]["ApiKeyUpdate"];

/** How to rotate a key. */
export type RotationInput = components["schemas"]["RotationInput"];

/** `idle`: unused for 90 days. `rotation_due`: the secret is older than 90 days. `no_expiry`. `powerful`: holds `admin:*` or `keys:write`. `all_datasets`: has no allow-list. `unused_scopes`: holds a scope that it has never used. */
export type KeyFinding = components["schemas"]["KeyFinding"];

/** What could be tightened on one active key. */
export type KeyReview = components["schemas"]["KeyReview"];

/** A new service key. */
export type ServiceKeyInput = components["schemas"]["ServiceKeyInput"];

/** A service key in the flat shape, with its secret, shown once. */
export type ServiceKey = components["schemas"]["ServiceKey"];

/** A revoked key in the flat shape. */
export type RevokedServiceKey = components["schemas"]["RevokedServiceKey"];

/** A session for one end user. */
export type SessionInput = components["schemas"]["SessionInput"];

/** A session token, shown once. */
export type Session = components["schemas"]["Session"];

/** A human or robot in the tenant. */
export type Member = components["schemas"]["Member"];

/** A change of role. */
export type MemberUpdate = components["schemas"]["MemberUpdate"];

/** A user that is a program. */
export type Robot = components["schemas"]["Robot"];

/** A new robot. */
export type RobotInput = components["schemas"]["RobotInput"];

/** A robot's token, without its secret. */
export type RobotToken = components["schemas"]["RobotToken"];

/** A robot's token with its secret, shown once. */
export type CreatedRobotToken = components["schemas"]["CreatedRobotToken"];

/** A new token for a robot. */
export type RobotTokenInput = components["schemas"]["RobotTokenInput"];

/** An offer to join the tenant. */
export type Invitation = components["schemas"]["Invitation"];

/** An invitation with its token, shown once. */
export type CreatedInvitation = components["schemas"]["CreatedInvitation"];

/** A new invitation. */
export type InvitationInput = components["schemas"]["InvitationInput"];

/** A named thing that a key can be limited to. Its content is the host's. */
export type Dataset = components["schemas"]["Dataset"];

/** A new dataset. */
export type DatasetInput = components["schemas"]["DatasetInput"];

/** Changes to a dataset. Fields left out stay as they are. */
export type DatasetUpdate = components["schemas"]["DatasetUpdate"];

/** A credential that somebody presented, and what it must be allowed. */
export type VerifyInput = components["schemas"]["VerifyInput"];

/** A budget, after this request. */
export type RateLimit = components["schemas"]["RateLimit"];

/** The credential may proceed. */
export type ValidVerdict = components["schemas"]["ValidVerdict"];

/** The credential is refused, with all that is needed to answer its holder. */
export type InvalidVerdict = components["schemas"]["InvalidVerdict"];

/** The result of checking a credential. */
export type Verdict = components["schemas"]["Verdict"];

/** One credential's requests on one UTC day. */
export type UsageDay = components["schemas"]["UsageDay"];

/** One credential's requests over the last 30 days. A session counts under its key. */
export type Usage = components["schemas"]["Usage"];

/** Something that happened in the tenant. Never holds a secret. */
export type AuditEvent = components["schemas"]["AuditEvent"];
