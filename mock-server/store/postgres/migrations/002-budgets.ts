// Credits, delegation, suspension and search. The text is released, so not even its white space may change.

// Serving replicas lock tables in every order, so waiting for one while holding another could deadlock.
// This takes all the locks, or releases them all and tries again.
const lockTables = `
DO $$ BEGIN
  SET LOCAL lock_timeout = 100;
  LOOP
    BEGIN
      LOCK keyward.tenants, keyward.keys, keyward.sessions, keyward.secrets, keyward.robot_tokens,
        keyward.logins, keyward.idempotency, keyward.windows, keyward.activity;
      EXIT;
    EXCEPTION WHEN lock_not_available OR deadlock_detected THEN
      PERFORM pg_sleep(0.1 + random() / 2);
    END;
  END LOOP;
  SET LOCAL lock_timeout = 0;
END $$;
`;

// A replica of schema 1 names none of these columns when it inserts, so each has a default or a trigger.
const columns = `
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

// The column that a list is filtered by follows `seq` in its index, so a row that does not match is never read.
const indexes = `
CREATE INDEX tenants_in_order ON keyward.tenants (seq);

DROP INDEX keyward.keys_unrevoked;
CREATE INDEX keys_unrevoked ON keyward.keys (tenant_id, seq, (coalesce(expires_at, 9007199254740991))) WHERE revoked_at IS NULL;
CREATE INDEX keys_revoked ON keyward.keys (tenant_id, seq) WHERE revoked_at IS NOT NULL;
CREATE INDEX keys_suspended ON keyward.keys (tenant_id, seq) WHERE suspended_at IS NOT NULL;
CREATE INDEX keys_by_maker ON keyward.keys (tenant_id, created_by, seq, (coalesce(expires_at, 9007199254740991))) WHERE created_by IS NOT NULL;
CREATE INDEX keys_unrevoked_by_user ON keyward.keys (user_id, seq, (coalesce(expires_at, 9007199254740991)))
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

// A trigram index, built on tsvector because pg_trgm is an extension, which not every user may install.
// Each trigram starts with the end of the tenant's id, so a search reads no other tenant's entries.
const search = `
-- ICU folds case as JavaScript does, whatever the database's locale.
DO $$ BEGIN
  EXECUTE format(
    'CREATE FUNCTION keyward.fold(text) RETURNS text LANGUAGE sql IMMUTABLE AS %L',
    format('SELECT lower($1 COLLATE pg_catalog.%I)',
      coalesce((SELECT min(collname::text) FROM pg_collation WHERE collname = 'und-x-icu'), 'default')));
END $$;

CREATE FUNCTION keyward.trigrams(tenant_id text, name text, key_prefix text) RETURNS tsvector
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
  words text := keyward.fold(name || ' ' || key_prefix);
  tenant text := right(tenant_id, 6);
  grams text[] := '{}';
BEGIN
  FOR start IN 1 .. length(words) LOOP
    grams[start] := tenant || substr(words, start, 3);
  END LOOP;
  RETURN array_to_tsvector(grams);
END $$;

CREATE INDEX keys_by_trigram ON keyward.keys USING gin (keyward.trigrams(tenant_id, name, key_prefix))
  WITH (gin_pending_list_limit = 512);

-- The keys that have every trigram of a text, or a trigram that starts with a shorter one.
CREATE FUNCTION keyward.keys_like(tenant text, wanted text, most integer) RETURNS SETOF text
LANGUAGE plpgsql STABLE SET enable_bitmapscan = on AS $$
DECLARE
  words text := keyward.fold(wanted);
  query tsquery := (
    SELECT string_agg(
      array_to_tsvector(ARRAY[right(tenant, 6) || substr(words, start, 3)])::text
        || CASE WHEN length(words) < 3 THEN ':*' ELSE '' END,
      ' & ')
    FROM generate_series(1, greatest(1, length(words) - 2)) start);
BEGIN
  RETURN QUERY SELECT id FROM keyward.keys WHERE keyward.trigrams(tenant_id, name, key_prefix) @@ query LIMIT most;
END $$;
`;

// Rows that are inserted without their tenant's lock do not commit in the order of their `seq`. Each such
// transaction first takes an advisory lock of its own, so that a list can wait for it to end.
const cursors = `
CREATE FUNCTION keyward.announce_inserts(table_name text, tenant_ids text[]) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  tenant text;
BEGIN
  FOREACH tenant IN ARRAY tenant_ids LOOP
    PERFORM pg_advisory_xact_lock(hashtext('keyward.' || table_name || tenant), txid_current()::bit(32)::integer);
  END LOOP;
END $$;

-- It gives up on a long transaction, rather than fail every list meanwhile.
CREATE FUNCTION keyward.await_inserts(table_name text, tenant text) RETURNS void
LANGUAGE plpgsql SET lock_timeout = 1000 AS $$ BEGIN
  PERFORM pg_advisory_xact_lock_shared(classid::integer, objid::integer) FROM pg_locks
  WHERE locktype = 'advisory' AND objsubid = 2 AND mode = 'ExclusiveLock'
    AND classid = hashtext('keyward.' || table_name || tenant)::oid;
EXCEPTION WHEN lock_not_available THEN
  RETURN;
END $$;
`;

// Later schema versions get these from ../functions, which explains them.
const requestFunctions = `
-- The rows that the hashes lead to, a table at a time, and those of the datasets that exist. Being STABLE,
-- it reads them all as of one instant. A lone caller also gets the credential's activity, with its version.
CREATE FUNCTION keyward.resolve(hashes text[], dataset_ids text[]) RETURNS SETOF text STABLE LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off AS $$
DECLARE
  link record;
  session_ids text[];
  above_ids text[];
  key_ids text[];
  token_ids text[];
  login_ids text[];
  user_ids text[];
  tenant_ids text[];
BEGIN
  
  IF hashes IS NOT NULL THEN
    FOR link IN SELECT ROW('secret', t.id, t.kind, t.credential_id, t.generation, t.replaced_at, t.expires_at, t.revoked_at, t.purge_at)::text AS fields, kind, credential_id FROM keyward.secrets t WHERE id = ANY(hashes) LOOP
      RETURN NEXT link.fields;
      IF link.kind = 'key' THEN
        key_ids := key_ids || link.credential_id;
      ELSIF link.kind = 'session' THEN
        session_ids := session_ids || link.credential_id;
      ELSIF link.kind = 'robot_token' THEN
        token_ids := token_ids || link.credential_id;
      ELSIF link.kind IN ('login', 'refresh') THEN
        login_ids := login_ids || link.credential_id;
      END IF;
    END LOOP;
  END IF;
  
  IF session_ids IS NOT NULL THEN
    FOR link IN SELECT ROW('session', t.id, t.tenant_id, t.created_at, t.spent, t.last_used_at, t.days, t.key_id, t.ancestor_ids, t.root_id, t.generation, t.epoch, t.parent_epoch, t.name, t.end_user_id, t.scopes, t.dataset_ids, t.resource, t.delegable, t.credit_limit, t.ttl_seconds, t.expires_at, t.revoked_at, t.purge_at)::text AS fields, key_id, ancestor_ids FROM keyward.sessions t WHERE id = ANY(session_ids) LOOP
      RETURN NEXT link.fields;
      key_ids := key_ids || link.key_id;
      above_ids := above_ids || nullif(link.ancestor_ids, '{}');
    END LOOP;
  END IF;
  
  IF above_ids IS NOT NULL THEN
    RETURN QUERY SELECT ROW('session', t.id, t.tenant_id, t.created_at, t.spent, t.last_used_at, t.days, t.key_id, t.ancestor_ids, t.root_id, t.generation, t.epoch, t.parent_epoch, t.name, t.end_user_id, t.scopes, t.dataset_ids, t.resource, t.delegable, t.credit_limit, t.ttl_seconds, t.expires_at, t.revoked_at, t.purge_at)::text FROM keyward.sessions t WHERE id = ANY(above_ids);
  END IF;
  
  IF key_ids IS NOT NULL THEN
    FOR link IN SELECT ROW('key', t.id, t.tenant_id, t.created_at, t.kind, t.name, t.key_prefix, t.scopes, t.dataset_access_mode, t.dataset_ids, t.user_id, t.created_by, t.expires_at, t.revoked_at, t.generation, t.rotated_at, t.grace_ends_at, t.suspended_at, t.requests_per_minute, t.metadata, t.credit_limit, t.credit_refill, t.credit_set_at, t.credit_period)::text AS fields, tenant_id, user_id FROM keyward.keys t WHERE id = ANY(key_ids) LOOP
      RETURN NEXT link.fields;
      tenant_ids := tenant_ids || link.tenant_id;
      IF link.user_id IS NOT NULL THEN
        user_ids := user_ids || link.user_id;
      END IF;
    END LOOP;
  END IF;
  
  IF token_ids IS NOT NULL THEN
    FOR link IN SELECT ROW('token', t.id, t.tenant_id, t.created_at, t.user_id, t.name, t.token_suffix, t.expires_at, t.revoked_at)::text AS fields, tenant_id, user_id FROM keyward.robot_tokens t WHERE id = ANY(token_ids) LOOP
      RETURN NEXT link.fields;
      tenant_ids := tenant_ids || link.tenant_id;
      IF link.user_id IS NOT NULL THEN
        user_ids := user_ids || link.user_id;
      END IF;
    END LOOP;
  END IF;
  
  IF login_ids IS NOT NULL THEN
    FOR link IN SELECT ROW('login', t.id, t.tenant_id, t.created_at, t.user_id, t.kind, t.generation, t.expires_at, t.revoked_at, t.purge_at)::text AS fields, tenant_id, user_id FROM keyward.logins t WHERE id = ANY(login_ids) LOOP
      RETURN NEXT link.fields;
      tenant_ids := tenant_ids || link.tenant_id;
      IF link.user_id IS NOT NULL THEN
        user_ids := user_ids || link.user_id;
      END IF;
    END LOOP;
  END IF;
  
  IF user_ids IS NOT NULL THEN
    RETURN QUERY SELECT ROW('person', t.id, t.tenant_id, t.created_at, t.membership_id, t.kind, t.role, t.email, t.password_hash, t.display_name, t.description)::text FROM keyward.users t WHERE id = ANY(user_ids);
  END IF;
  
  IF tenant_ids IS NOT NULL THEN
    RETURN QUERY SELECT ROW('tenant', t.id, t.name, t.tier, t.require_expiry, t.max_lifetime_days, t.created_at, t.suspended_at)::text FROM keyward.tenants t WHERE id = ANY(tenant_ids);
  END IF;
  
  IF dataset_ids IS NOT NULL THEN
    RETURN QUERY SELECT ROW('dataset', t.id, t.tenant_id)::text FROM keyward.datasets t WHERE id = ANY(dataset_ids);
  END IF;
  -- One credential, which was found and is no session.
  IF cardinality(hashes) = 1 AND session_ids IS NULL AND tenant_ids IS NOT NULL THEN
    RETURN QUERY SELECT ROW('glimpse', t.xmin, t.id, t.tenant_id, t.kind, t.user_id, t.last_used_at, t.grace_used_at, t.grace_generation, t.used_scopes, t.day, t.allowed, t.refused, t.history, t.count, t.ends_at, t.purge_at, t.credits_spent, t.credits_period, t.credit_days)::text FROM keyward.activity t
    WHERE id = coalesce(key_ids[1], token_ids[1], login_ids[1]);
  END IF;
END $$;

CREATE TYPE keyward.counted_windows AS (id text, tenant_id text, count integer, ends_at bigint);
CREATE TYPE keyward.counted_activity AS (id text, tenant_id text, kind text, user_id text, last_used_at bigint, grace_used_at bigint, grace_generation integer, used_scopes text[], day integer, allowed bigint, refused bigint, history bigint[], count integer, ends_at bigint, purge_at bigint, credits_spent bigint, credits_period bigint, credit_days bigint[]);
CREATE TYPE keyward.counted_sessions AS (id text, spent bigint, last_used_at bigint, days bigint[]);
CREATE TYPE keyward.counted_charges AS (id text, tenant_id text, key_id text, session_ids text[], cost bigint, period bigint, day integer, settled_cost bigint, purge_at bigint);

-- For each id in turn: its row, now locked; false if another transaction has it; or null if there is none.
-- Only counting locks windows and activity, always in this order, so waiting for those cannot deadlock.
CREATE FUNCTION keyward.lock_counters(windows_ids text[], activity_ids text[], sessions_ids text[], charges_ids text[], wait boolean)
RETURNS SETOF text LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off AS $$ BEGIN
  IF wait THEN
    PERFORM FROM keyward.windows WHERE id = ANY(windows_ids) ORDER BY id FOR NO KEY UPDATE;
    PERFORM FROM keyward.activity WHERE id = ANY(activity_ids) ORDER BY id FOR NO KEY UPDATE;
  END IF;
  
  IF windows_ids <> '{}' THEN
    RETURN QUERY
    SELECT coalesce(
      (SELECT ROW('counted_windows', t.id, t.tenant_id, t.count, t.ends_at)::text FROM keyward.windows t WHERE id = wanted FOR NO KEY UPDATE SKIP LOCKED),
      (SELECT 'false' FROM keyward.windows WHERE id = wanted))
    FROM unnest(windows_ids) wanted;
  END IF;
  IF activity_ids <> '{}' THEN
    RETURN QUERY
    SELECT coalesce(
      (SELECT ROW('counted_activity', t.id, t.tenant_id, t.kind, t.user_id, t.last_used_at, t.grace_used_at, t.grace_generation, t.used_scopes, t.day, t.allowed, t.refused, t.history, t.count, t.ends_at, t.purge_at, t.credits_spent, t.credits_period, t.credit_days)::text FROM keyward.activity t WHERE id = wanted FOR NO KEY UPDATE SKIP LOCKED),
      (SELECT 'false' FROM keyward.activity WHERE id = wanted))
    FROM unnest(activity_ids) wanted;
  END IF;
  IF sessions_ids <> '{}' THEN
    RETURN QUERY
    SELECT coalesce(
      (SELECT ROW('counted_sessions', t.id, t.spent, t.last_used_at, t.days)::text FROM keyward.sessions t WHERE id = wanted FOR NO KEY UPDATE SKIP LOCKED),
      (SELECT 'false' FROM keyward.sessions WHERE id = wanted))
    FROM unnest(sessions_ids) wanted;
  END IF;
  IF charges_ids <> '{}' THEN
    RETURN QUERY
    SELECT coalesce(
      (SELECT ROW('counted_charges', t.id, t.tenant_id, t.key_id, t.session_ids, t.cost, t.period, t.day, t.settled_cost, t.purge_at)::text FROM keyward.charges t WHERE id = wanted FOR NO KEY UPDATE SKIP LOCKED),
      (SELECT 'false' FROM keyward.charges WHERE id = wanted))
    FROM unnest(charges_ids) wanted;
  END IF;
END $$;

-- It fails if another transaction has meanwhile made one of the new rows.
CREATE FUNCTION keyward.save_counters(changed_windows keyward.counted_windows[], changed_activity keyward.counted_activity[], changed_sessions keyward.counted_sessions[], changed_charges keyward.counted_charges[], new_windows keyward.counted_windows[], new_activity keyward.counted_activity[], new_charges keyward.counted_charges[])
RETURNS void LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off AS $$ BEGIN
  
  IF cardinality(changed_activity) > 0 THEN
    INSERT INTO keyward.activity (seq, id, tenant_id, kind, user_id, last_used_at, grace_used_at, grace_generation, used_scopes, day, allowed, refused, history, count, ends_at, purge_at, credits_spent, credits_period, credit_days) OVERRIDING SYSTEM VALUE
    SELECT 0, * FROM unnest(changed_activity)
    ON CONFLICT (id) DO UPDATE SET (tenant_id, kind, user_id, last_used_at, grace_used_at, grace_generation, used_scopes, day, allowed, refused, history, count, ends_at, purge_at, credits_spent, credits_period, credit_days) = (excluded.tenant_id, excluded.kind, excluded.user_id, excluded.last_used_at, excluded.grace_used_at, excluded.grace_generation, excluded.used_scopes, excluded.day, excluded.allowed, excluded.refused, excluded.history, excluded.count, excluded.ends_at, excluded.purge_at, excluded.credits_spent, excluded.credits_period, excluded.credit_days);
  END IF;
  
  IF cardinality(changed_windows) > 0 THEN
    DECLARE saved keyward.counted_windows; BEGIN
      FOREACH saved IN ARRAY changed_windows LOOP
        UPDATE keyward.windows SET (tenant_id, count, ends_at) = (saved.tenant_id, saved.count, saved.ends_at) WHERE id = saved.id;
      END LOOP;
    END;
  END IF;
  IF cardinality(changed_sessions) > 0 THEN
    DECLARE saved keyward.counted_sessions; BEGIN
      FOREACH saved IN ARRAY changed_sessions LOOP
        UPDATE keyward.sessions SET (spent, last_used_at, days) = (saved.spent, saved.last_used_at, saved.days) WHERE id = saved.id;
      END LOOP;
    END;
  END IF;
  IF cardinality(changed_charges) > 0 THEN
    DECLARE saved keyward.counted_charges; BEGIN
      FOREACH saved IN ARRAY changed_charges LOOP
        UPDATE keyward.charges SET (tenant_id, key_id, session_ids, cost, period, day, settled_cost, purge_at) = (saved.tenant_id, saved.key_id, saved.session_ids, saved.cost, saved.period, saved.day, saved.settled_cost, saved.purge_at) WHERE id = saved.id;
      END LOOP;
    END;
  END IF;
  IF cardinality(new_activity) > 0 THEN
    PERFORM keyward.announce_inserts('activity', ARRAY(SELECT DISTINCT tenant_id FROM unnest(new_activity)));
  END IF;
  
  IF cardinality(new_windows) > 0 THEN
    INSERT INTO keyward.windows (id, tenant_id, count, ends_at) SELECT * FROM unnest(new_windows);
  END IF;
  IF cardinality(new_activity) > 0 THEN
    INSERT INTO keyward.activity (id, tenant_id, kind, user_id, last_used_at, grace_used_at, grace_generation, used_scopes, day, allowed, refused, history, count, ends_at, purge_at, credits_spent, credits_period, credit_days) SELECT * FROM unnest(new_activity);
  END IF;
  IF cardinality(new_charges) > 0 THEN
    INSERT INTO keyward.charges (id, tenant_id, key_id, session_ids, cost, period, day, settled_cost, purge_at) SELECT * FROM unnest(new_charges);
  END IF;
END $$;

-- Saves an activity row that was read without a lock, with its charge, unless it has been written since.
-- Like the above, it fails if the row was missing and has been made since.
CREATE FUNCTION keyward.save_if_unchanged(version xid, saved keyward.counted_activity, new_charges keyward.counted_charges[])
RETURNS json LANGUAGE plpgsql SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET enable_bitmapscan = off AS $$ BEGIN
  IF version IS NULL THEN
    PERFORM pg_advisory_xact_lock(hashtext('keyward.' || 'activity' || saved.tenant_id), txid_current()::bit(32)::integer);
    INSERT INTO keyward.activity (id, tenant_id, kind, user_id, last_used_at, grace_used_at, grace_generation, used_scopes, day, allowed, refused, history, count, ends_at, purge_at, credits_spent, credits_period, credit_days) VALUES (saved.*);
  ELSE
    UPDATE keyward.activity SET (tenant_id, kind, user_id, last_used_at, grace_used_at, grace_generation, used_scopes, day, allowed, refused, history, count, ends_at, purge_at, credits_spent, credits_period, credit_days) = (saved.tenant_id, saved.kind, saved.user_id, saved.last_used_at, saved.grace_used_at, saved.grace_generation, saved.used_scopes, saved.day, saved.allowed, saved.refused, saved.history, saved.count, saved.ends_at, saved.purge_at, saved.credits_spent, saved.credits_period, saved.credit_days)
    WHERE id = saved.id AND xmin = version;
  END IF;
  IF NOT FOUND THEN
    RETURN 'false';
  END IF;
  
  IF cardinality(new_charges) > 0 THEN
    INSERT INTO keyward.charges (id, tenant_id, key_id, session_ids, cost, period, day, settled_cost, purge_at) SELECT * FROM unnest(new_charges);
  END IF;
  RETURN 'true';
END $$;
`;

export const budgets = lockTables + columns + indexes + search + cursors + requestFunctions;
