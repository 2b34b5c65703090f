// Rows that are inserted without their tenant's lock do not commit in the order of their `seq`. Each such
// transaction first takes a lock that is its alone, so a list can wait for it and hold up no other.
export const announce = (table: string, tenant: string) =>
  `PERFORM pg_advisory_xact_lock(hashtext('keyward.' || ${table} || ${tenant}), txid_current()::bit(32)::integer);`;

export const cursors = `
CREATE FUNCTION keyward.announce_inserts(table_name text, tenant_ids text[]) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  tenant text;
BEGIN
  FOREACH tenant IN ARRAY tenant_ids LOOP
    ${announce("table_name", "tenant")}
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
