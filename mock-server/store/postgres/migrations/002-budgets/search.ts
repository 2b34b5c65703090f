// A trigram index, built on tsvector because pg_trgm is an extension, which not every user may install.
// Each trigram starts with the end of the tenant's id, so a search reads no other tenant's entries.
export const search = `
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
