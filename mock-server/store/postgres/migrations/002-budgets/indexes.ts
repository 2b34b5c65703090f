// What a list is filtered by follows `seq` in its index, so a row that does not match is never read.
const EXPIRY = "(coalesce(expires_at, 9007199254740991))";

export const indexes = `
CREATE INDEX tenants_in_order ON keyward.tenants (seq);

DROP INDEX keyward.keys_unrevoked;
CREATE INDEX keys_unrevoked ON keyward.keys (tenant_id, seq, ${EXPIRY}) WHERE revoked_at IS NULL;
CREATE INDEX keys_revoked ON keyward.keys (tenant_id, seq) WHERE revoked_at IS NOT NULL;
CREATE INDEX keys_suspended ON keyward.keys (tenant_id, seq) WHERE suspended_at IS NOT NULL;
CREATE INDEX keys_by_maker ON keyward.keys (tenant_id, created_by, seq, ${EXPIRY}) WHERE created_by IS NOT NULL;
CREATE INDEX keys_unrevoked_by_user ON keyward.keys (user_id, seq, ${EXPIRY})
  WHERE revoked_at IS NULL AND user_id IS NOT NULL;
CREATE INDEX keys_dead ON keyward.keys ((least(revoked_at, expires_at))) WHERE least(revoked_at, expires_at) IS NOT NULL;

CREATE INDEX sessions_by_tenant ON keyward.sessions (tenant_id, seq);
CREATE INDEX sessions_by_key ON keyward.sessions (key_id, seq, expires_at);
CREATE INDEX sessions_by_root ON keyward.sessions (root_id, seq, expires_at) WHERE root_id IS NOT NULL;
CREATE INDEX sessions_live ON keyward.sessions (tenant_id, expires_at) WHERE revoked_at IS NULL;

CREATE INDEX robot_tokens_unrevoked ON keyward.robot_tokens (user_id, seq) WHERE revoked_at IS NULL;

DROP INDEX keyward.activity_by_tenant, keyward.activity_by_user;
CREATE INDEX activity_by_tenant ON keyward.activity (tenant_id, seq, day);
CREATE INDEX activity_by_user ON keyward.activity (user_id, seq, day) WHERE user_id IS NOT NULL;

CREATE INDEX charges_due ON keyward.charges (purge_at);
CREATE INDEX signers_due ON keyward.signers (purge_at);

-- For deleting what belongs to a key or a tenant.
CREATE INDEX secrets_by_credential ON keyward.secrets (credential_id);
CREATE INDEX logins_by_tenant ON keyward.logins (tenant_id);
CREATE INDEX robot_tokens_by_tenant ON keyward.robot_tokens (tenant_id, seq);
CREATE INDEX invitations_by_tenant ON keyward.invitations (tenant_id);
CREATE INDEX charges_by_tenant ON keyward.charges (tenant_id);
CREATE INDEX idempotency_by_tenant ON keyward.idempotency (tenant_id) WHERE tenant_id IS NOT NULL;
CREATE INDEX windows_by_tenant ON keyward.windows (tenant_id) WHERE tenant_id IS NOT NULL;
`;
