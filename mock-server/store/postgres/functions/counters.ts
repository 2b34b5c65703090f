import type { ValueType } from "../../schema.js";
import { COUNTER_TABLES, type CounterTable, counterLayout, INSERTED_TABLES } from "../layouts.js";
import { versionedName } from "./names.js";
import { CACHED_PLANS, recordOf } from "./sql.js";

const SQL_TYPES: Record<ValueType, string> = {
  text: "text",
  time: "bigint",
  integer: "bigint",
  boolean: "boolean",
  json: "json",
  "text[]": "text[]",
  "integer[]": "bigint[]",
};

const typeOf = (table: CounterTable) => versionedName(counterLayout(table).tag);

/** The columns that counting writes: all of the layout's but the id, which comes first. */
function written(table: CounterTable, prefix = ""): string {
  const [, ...columns] = counterLayout(table).columns;
  return columns.map(({ name }) => prefix + name).join(", ");
}

function createType(table: CounterTable): string {
  const fields = counterLayout(table).columns.map(({ name, type }) => `${name} ${SQL_TYPES[type]}`);
  return `\nCREATE TYPE ${typeOf(table)} AS (${fields.join(", ")});`;
}

function lockRows(table: CounterTable): string {
  return `
  IF ${table}_ids <> '{}' THEN
    RETURN QUERY
    SELECT coalesce(
      (SELECT ${recordOf(counterLayout(table))} FROM keyward.${table} t WHERE id = wanted FOR NO KEY UPDATE SKIP LOCKED),
      (SELECT 'false' FROM keyward.${table} WHERE id = wanted))
    FROM unnest(${table}_ids) wanted;
  END IF;`;
}

/**
 * Returns, for each id in order: its row, now locked; false if another transaction has it; or null if there
 * is none. Only counting locks windows and activity, and always in this order, so waiting for those cannot
 * deadlock.
 */
function lockFunction(): string {
  return `
CREATE FUNCTION ${versionedName("lock_counters")}(${COUNTER_TABLES.map((table) => `${table}_ids text[]`).join(", ")}, wait boolean)
RETURNS SETOF text ${CACHED_PLANS} AS $$ BEGIN
  IF wait THEN
    PERFORM FROM keyward.windows WHERE id = ANY(windows_ids) ORDER BY id FOR NO KEY UPDATE;
    PERFORM FROM keyward.activity WHERE id = ANY(activity_ids) ORDER BY id FOR NO KEY UPDATE;
  END IF;${COUNTER_TABLES.map(lockRows).join("")}
END $$;
`;
}

/** One UPDATE for each row: a join could keep a plan that was made while the table was empty. */
function updateRows(table: CounterTable): string {
  return `
  IF cardinality(changed_${table}) > 0 THEN
    DECLARE saved ${typeOf(table)}; BEGIN
      FOREACH saved IN ARRAY changed_${table} LOOP
        UPDATE keyward.${table} SET (${written(table)}) = (${written(table, "saved.")}) WHERE id = saved.id;
      END LOOP;
    END;
  END IF;`;
}

/**
 * Most changed rows are activity, and one upsert is quicker than an UPDATE for each. They all exist and are
 * locked, so none is inserted. A `seq` is given only so that the sequence does not advance.
 */
function updateActivity(): string {
  return `
  IF cardinality(changed_activity) > 0 THEN
    INSERT INTO keyward.activity (seq, id, ${written("activity")}) OVERRIDING SYSTEM VALUE
    SELECT 0, * FROM unnest(changed_activity)
    ON CONFLICT (id) DO UPDATE SET (${written("activity")}) = (${written("activity", "excluded.")});
  END IF;`;
}

function insertRows(table: CounterTable): string {
  return `
  IF cardinality(new_${table}) > 0 THEN
    INSERT INTO keyward.${table} (id, ${written(table)}) SELECT * FROM unnest(new_${table});
  END IF;`;
}

/** It fails with a unique violation if another transaction has inserted one of the new rows meanwhile. */
function saveFunction(): string {
  const parameters = [
    ...COUNTER_TABLES.map((table) => `changed_${table} ${typeOf(table)}[]`),
    ...INSERTED_TABLES.map((table) => `new_${table} ${typeOf(table)}[]`),
  ];
  const others = COUNTER_TABLES.filter((table) => table !== "activity");
  return `
CREATE FUNCTION ${versionedName("save_counters")}(${parameters.join(", ")})
RETURNS void ${CACHED_PLANS} AS $$ BEGIN${updateActivity()}${others.map(updateRows).join("")}
  IF cardinality(new_activity) > 0 THEN
    PERFORM keyward.announce_inserts('activity', ARRAY(SELECT DISTINCT tenant_id FROM unnest(new_activity)));
  END IF;${INSERTED_TABLES.map(insertRows).join("")}
END $$;
`;
}

/** Saves an activity row that was read without a lock, with its charge, unless it has been written since. */
function saveIfUnchangedFunction(): string {
  return `
CREATE FUNCTION ${versionedName("save_if_unchanged")}(version xid, saved ${typeOf("activity")}, new_charges ${typeOf("charges")}[])
RETURNS json ${CACHED_PLANS} AS $$ BEGIN
  IF version IS NULL THEN
    PERFORM keyward.announce_inserts('activity', ARRAY[saved.tenant_id]);
    INSERT INTO keyward.activity (id, ${written("activity")}) VALUES (saved.*);
  ELSE
    UPDATE keyward.activity SET (${written("activity")}) = (${written("activity", "saved.")})
    WHERE id = saved.id AND xmin = version;
  END IF;
  IF NOT FOUND THEN
    RETURN 'false';
  END IF;${insertRows("charges")}
  RETURN 'true';
END $$;
`;
}

/** The functions that lock and save a batch's counters, and the types of their rows. */
export function counterFunctions(): string {
  return (
    COUNTER_TABLES.map(createType).join("") + lockFunction() + saveFunction() + saveIfUnchangedFunction()
  );
}
