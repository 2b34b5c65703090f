// The kinds of credential, as both stores hold them. What each may do is in core/access/kinds.ts.
import type { PrincipalKind } from "../../src/generated/models.js";
import type { KeyRow, LoginRow, RobotTokenRow, SecretRow, SessionRow, TableName } from "./rows.js";

/** The rows that make up each kind. A kind that the spec gains does not compile until it is here. */
interface RowsByKind {
  api_key: { key: KeyRow };
  /** `ancestors` are those of the session's `ancestor_ids` that still exist, in any order. */
  session: { key: KeyRow; session: SessionRow; ancestors: readonly SessionRow[] };
  robot: { token: RobotTokenRow };
  login: { login: LoginRow };
}

export type Credential<Kind extends PrincipalKind = PrincipalKind> = {
  [Each in Kind]: { kind: Each } & RowsByKind[Each];
}[Kind];

/** For each kind of secret, the table that its `credential_id` points into. */
export const CREDENTIAL_TABLES = {
  key: "keys",
  session: "sessions",
  robot_token: "robot_tokens",
  login: "logins",
  refresh: "logins",
} as const satisfies Record<SecretRow["kind"], TableName>;

/** The row that names a credential's tenant and user. For a session, that is its key. */
export function rootRowOf(credential: Credential): KeyRow | RobotTokenRow | LoginRow {
  switch (credential.kind) {
    case "api_key":
    case "session":
      return credential.key;
    case "robot":
      return credential.token;
    case "login":
      return credential.login;
  }
}
