// Times are milliseconds since the epoch, from the backend's clock. What is indexed has the collation
// "C", which is the fastest and does not change with the operating system. A removed user's row is
// deleted while their credentials and events stay, so nothing references users.
export const tables = `
CREATE TABLE keyward.migrations (
  version integer PRIMARY KEY,
  applied_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE keyward.tenants (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  name text NOT NULL,
  tier text NOT NULL,
  require_expiry boolean NOT NULL,
  max_lifetime_days integer CHECK (max_lifetime_days > 0),
  created_at bigint NOT NULL
);

CREATE TABLE keyward.users (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  tenant_id text COLLATE "C" NOT NULL REFERENCES keyward.tenants,
  membership_id text COLLATE "C" NOT NULL UNIQUE,
  kind text NOT NULL CHECK (kind IN ('human', 'robot')),
  role text NOT NULL CHECK (role IN ('viewer', 'member', 'editor', 'admin', 'owner')),
  email text COLLATE "C" UNIQUE,
  password_hash text CHECK (password_hash LIKE '$scrypt$%'),
  display_name text,
  description text,
  created_at bigint NOT NULL
);
CREATE INDEX users_by_tenant ON keyward.users (tenant_id, seq);
CREATE INDEX users_robots ON keyward.users (tenant_id, seq) WHERE kind = 'robot';

CREATE TABLE keyward.datasets (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  tenant_id text COLLATE "C" NOT NULL REFERENCES keyward.tenants,
  name text NOT NULL,
  description text,
  created_at bigint NOT NULL
);
CREATE INDEX datasets_by_tenant ON keyward.datasets (tenant_id, seq);

CREATE TABLE keyward.keys (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  tenant_id text COLLATE "C" NOT NULL REFERENCES keyward.tenants,
  kind text NOT NULL CHECK (kind IN ('standard', 'service', 'personal')),
  name text NOT NULL,
  key_prefix text NOT NULL,
  scopes text[] NOT NULL,
  dataset_access_mode text NOT NULL CHECK (dataset_access_mode IN ('all_available', 'allow_list')),
  dataset_ids text[] NOT NULL,
  user_id text COLLATE "C",
  created_by text,
  created_at bigint NOT NULL,
  expires_at bigint,
  revoked_at bigint,
  generation integer NOT NULL,
  rotated_at bigint,
  grace_ends_at bigint
);
CREATE INDEX keys_by_tenant ON keyward.keys (tenant_id, seq);
CREATE INDEX keys_unrevoked ON keyward.keys (tenant_id, seq) WHERE revoked_at IS NULL;
CREATE INDEX keys_limited ON keyward.keys (tenant_id, seq) WHERE dataset_access_mode = 'allow_list';
CREATE INDEX keys_by_user ON keyward.keys (user_id, seq) WHERE user_id IS NOT NULL;

CREATE TABLE keyward.sessions (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  key_id text COLLATE "C" NOT NULL REFERENCES keyward.keys,
  generation integer NOT NULL,
  end_user_id text NOT NULL,
  scopes text[] NOT NULL,
  expires_at bigint NOT NULL,
  revoked_at bigint,
  purge_at bigint NOT NULL
);
CREATE INDEX sessions_due ON keyward.sessions (purge_at);

CREATE TABLE keyward.logins (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  tenant_id text COLLATE "C" NOT NULL REFERENCES keyward.tenants,
  user_id text COLLATE "C" NOT NULL,
  kind text NOT NULL CHECK (kind IN ('token', 'cookie')),
  generation integer NOT NULL,
  created_at bigint NOT NULL,
  expires_at bigint NOT NULL,
  revoked_at bigint,
  purge_at bigint NOT NULL
);
CREATE INDEX logins_unrevoked ON keyward.logins (user_id, seq) WHERE revoked_at IS NULL;
CREATE INDEX logins_due ON keyward.logins (purge_at);

CREATE TABLE keyward.robot_tokens (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  tenant_id text COLLATE "C" NOT NULL REFERENCES keyward.tenants,
  user_id text COLLATE "C" NOT NULL,
  name text,
  token_suffix text NOT NULL,
  created_at bigint NOT NULL,
  expires_at bigint,
  revoked_at bigint
);
CREATE INDEX robot_tokens_by_user ON keyward.robot_tokens (user_id, seq);

CREATE TABLE keyward.secrets (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY CHECK (id ~ '^[0-9a-f]+$' AND length(id) = 64),
  kind text NOT NULL CHECK (kind IN ('key', 'session', 'robot_token', 'login', 'refresh')),
  credential_id text COLLATE "C" NOT NULL,
  generation integer NOT NULL,
  replaced_at bigint,
  purge_at bigint
);
CREATE INDEX secrets_due ON keyward.secrets (purge_at) WHERE purge_at IS NOT NULL;

CREATE TABLE keyward.invitations (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  tenant_id text COLLATE "C" NOT NULL REFERENCES keyward.tenants,
  email text NOT NULL,
  role text NOT NULL CHECK (role IN ('viewer', 'member', 'editor', 'admin')),
  token_hash text COLLATE "C" NOT NULL UNIQUE CHECK (token_hash ~ '^[0-9a-f]+$' AND length(token_hash) = 64),
  invited_by text COLLATE "C" NOT NULL,
  state text NOT NULL CHECK (state IN ('open', 'accepted', 'revoked')),
  created_at bigint NOT NULL,
  expires_at bigint NOT NULL,
  purge_at bigint NOT NULL
);
CREATE INDEX invitations_open_by_tenant ON keyward.invitations (tenant_id, seq) WHERE state = 'open';
CREATE INDEX invitations_open_by_inviter ON keyward.invitations (invited_by, seq) WHERE state = 'open';
CREATE INDEX invitations_due ON keyward.invitations (purge_at);

CREATE TABLE keyward.audit_events (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  tenant_id text COLLATE "C" NOT NULL REFERENCES keyward.tenants,
  type text COLLATE "C" NOT NULL,
  actor_id text COLLATE "C",
  credential_id text,
  target_id text COLLATE "C",
  request_id text,
  details json,
  created_at bigint NOT NULL
);
-- This log is never trimmed, so each of its filters has an index.
CREATE INDEX audit_events_by_tenant ON keyward.audit_events (tenant_id, seq);
CREATE INDEX audit_events_by_type ON keyward.audit_events (tenant_id, type, seq);
CREATE INDEX audit_events_by_actor ON keyward.audit_events (actor_id, seq);
CREATE INDEX audit_events_by_target ON keyward.audit_events (target_id, seq);
CREATE INDEX audit_events_by_time ON keyward.audit_events (tenant_id, created_at);

CREATE TABLE keyward.idempotency (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  fingerprint text NOT NULL,
  generation integer NOT NULL,
  sealed text NOT NULL,
  purge_at bigint NOT NULL
);
CREATE INDEX idempotency_due ON keyward.idempotency (purge_at);

-- Every request writes to the last two. They have no checks or references to pay for, and keep room
-- in each page, so that an update touches no index.
CREATE TABLE keyward.windows (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  count integer NOT NULL,
  ends_at bigint NOT NULL
) WITH (fillfactor = 70);
CREATE INDEX windows_due ON keyward.windows (ends_at);

CREATE TABLE keyward.activity (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  tenant_id text COLLATE "C" NOT NULL,
  kind text NOT NULL,
  user_id text COLLATE "C",
  last_used_at bigint NOT NULL,
  grace_used_at bigint,
  grace_generation integer,
  used_scopes text[] NOT NULL,
  day integer NOT NULL,
  allowed integer NOT NULL,
  refused integer NOT NULL,
  history integer[] NOT NULL,
  count integer NOT NULL,
  ends_at bigint NOT NULL,
  purge_at bigint
) WITH (fillfactor = 70);
CREATE INDEX activity_by_tenant ON keyward.activity (tenant_id, seq);
CREATE INDEX activity_by_user ON keyward.activity (user_id, seq) WHERE user_id IS NOT NULL;
CREATE INDEX activity_due ON keyward.activity (purge_at) WHERE purge_at IS NOT NULL;
`;
