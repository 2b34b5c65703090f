// A replica of schema 1 names none of these columns when it inserts, so each has a default or a trigger.
export const columns = `
ALTER TABLE keyward.tenants ADD suspended_at bigint;

ALTER TABLE keyward.keys
  ADD suspended_at bigint,
  ADD requests_per_minute bigint,
  ADD metadata json,
  ADD credit_limit bigint,
  ADD credit_refill text CHECK (credit_refill IN ('day', 'month')),
  ADD credit_set_at bigint,
  ADD credit_period bigint;

ALTER TABLE keyward.sessions
  SET (fillfactor = 80),
  ALTER end_user_id DROP NOT NULL,
  ADD tenant_id text COLLATE "C",
  ADD ancestor_ids text[] NOT NULL DEFAULT '{}',
  ADD root_id text COLLATE "C",
  ADD epoch integer NOT NULL DEFAULT 0,
  ADD parent_epoch integer NOT NULL DEFAULT 0,
  ADD name text,
  ADD dataset_ids text[],
  ADD resource text,
  ADD delegable boolean NOT NULL DEFAULT false,
  ADD credit_limit bigint,
  ADD ttl_seconds integer NOT NULL DEFAULT 900,
  ADD created_at bigint,
  ADD spent bigint NOT NULL DEFAULT 0,
  ADD last_used_at bigint,
  ADD days bigint[] NOT NULL DEFAULT '{}';

CREATE FUNCTION keyward.complete_session() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  NEW.tenant_id := (SELECT tenant_id FROM keyward.keys WHERE id = NEW.key_id);
  NEW.created_at := NEW.expires_at - 900000;
  RETURN NEW;
END $$;
CREATE TRIGGER from_schema_1 BEFORE INSERT ON keyward.sessions
  FOR EACH ROW WHEN (NEW.tenant_id IS NULL) EXECUTE FUNCTION keyward.complete_session();
UPDATE keyward.sessions s
  SET tenant_id = (SELECT tenant_id FROM keyward.keys WHERE id = s.key_id), created_at = expires_at - 900000;
ALTER TABLE keyward.sessions ALTER tenant_id SET NOT NULL, ALTER created_at SET NOT NULL;

-- A token keeps its own expiry, or renewing its session would prolong it.
ALTER TABLE keyward.secrets ADD expires_at bigint, ADD revoked_at bigint;
CREATE FUNCTION keyward.complete_token() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  NEW.expires_at := (SELECT expires_at FROM keyward.sessions WHERE id = NEW.credential_id);
  RETURN NEW;
END $$;
CREATE TRIGGER from_schema_1 BEFORE INSERT ON keyward.secrets
  FOR EACH ROW WHEN (NEW.kind = 'session' AND NEW.expires_at IS NULL) EXECUTE FUNCTION keyward.complete_token();
UPDATE keyward.secrets s SET expires_at = (SELECT expires_at FROM keyward.sessions WHERE id = s.credential_id)
  WHERE kind = 'session' AND purge_at IS NOT NULL;

ALTER TABLE keyward.idempotency ADD tenant_id text COLLATE "C";
ALTER TABLE keyward.windows ADD tenant_id text COLLATE "C";

-- A flood on one key can pass 2^31 requests in a day.
ALTER TABLE keyward.activity
  ALTER allowed TYPE bigint,
  ALTER refused TYPE bigint,
  ALTER history TYPE bigint[],
  ADD credits_spent bigint NOT NULL DEFAULT 0,
  ADD credits_period bigint NOT NULL DEFAULT 0,
  ADD credit_days bigint[] NOT NULL DEFAULT '{}';

CREATE TABLE keyward.charges (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  tenant_id text COLLATE "C" NOT NULL,
  key_id text COLLATE "C" NOT NULL,
  session_ids text[] NOT NULL,
  cost bigint NOT NULL,
  period bigint,
  day integer NOT NULL,
  settled_cost bigint,
  purge_at bigint NOT NULL
);

CREATE TABLE keyward.chores (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  tenant_id text COLLATE "C" NOT NULL REFERENCES keyward.tenants,
  kind text NOT NULL,
  target_id text NOT NULL,
  done_to bigint NOT NULL,
  user_id text,
  credential_id text,
  request_id text,
  created_at bigint NOT NULL
);

CREATE TABLE keyward.signers (
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id text COLLATE "C" PRIMARY KEY,
  accepts text[] NOT NULL,
  purge_at bigint NOT NULL
);

-- Whoever was granted the use of the tables has that of these too.
DO $$ DECLARE granted record; BEGIN
  FOR granted IN
    SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS role
    FROM pg_class, aclexplode(relacl) WHERE oid = 'keyward.keys'::regclass
  LOOP
    EXECUTE format('GRANT %s ON keyward.charges, keyward.chores, keyward.signers TO %s',
      granted.privilege_type, granted.role);
  END LOOP;
END $$;
`;
