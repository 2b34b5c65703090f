import { announce } from "./cursors.js";
import { KEPT_PLANS } from "./kept-plans.js";
import { LAYOUTS, recordOf } from "./layouts.js";

// The tables that requests are counted in, in the order that they are locked.
const TABLES = ["windows", "activity", "sessions", "charges"] as const;
type Table = (typeof TABLES)[number];

/** The columns that counting writes. */
const written = (table: Table, prefix = "") =>
  Object.keys(LAYOUTS[`counted_${table}`])
    .filter((column) => column !== "id")
    .map((column) => prefix + column)
    .join(", ");

const type = (table: Table) => {
  const fields = Object.entries(LAYOUTS[`counted_${table}`]).map((field) => field.join(" "));
  return `CREATE TYPE keyward.counted_${table} AS (${fields.join(", ")});`;
};

const waitFor = (table: Table) =>
  `PERFORM FROM keyward.${table} WHERE id = ANY(${table}_ids) ORDER BY id FOR NO KEY UPDATE;`;

const lock = (table: Table) => `
  IF ${table}_ids <> '{}' THEN
    RETURN QUERY
    SELECT coalesce(
      (SELECT ${recordOf(`counted_${table}`, "t")} FROM keyward.${table} t WHERE id = wanted FOR NO KEY UPDATE SKIP LOCKED),
      (SELECT 'false' FROM keyward.${table} WHERE id = wanted))
    FROM unnest(${table}_ids) wanted;
  END IF;`;

// Row by row: a join could keep a plan that was made while the table was empty.
const update = (table: Table) => `
  IF cardinality(changed_${table}) > 0 THEN
    DECLARE saved keyward.counted_${table}; BEGIN
      FOREACH saved IN ARRAY changed_${table} LOOP
        UPDATE keyward.${table} SET (${written(table)}) = (${written(table, "saved.")}) WHERE id = saved.id;
      END LOOP;
    END;
  END IF;`;

// Most rows are activity, and for those one statement is quicker. Each is there and locked, so it always
// conflicts; a `seq` is given only so that none is drawn.
const updateActivity = `
  IF cardinality(changed_activity) > 0 THEN
    INSERT INTO keyward.activity (seq, id, ${written("activity")}) OVERRIDING SYSTEM VALUE
    SELECT 0, * FROM unnest(changed_activity)
    ON CONFLICT (id) DO UPDATE SET (${written("activity")}) = (${written("activity", "excluded.")});
  END IF;`;

const insert = (table: Table) => `
  IF cardinality(new_${table}) > 0 THEN
    INSERT INTO keyward.${table} (id, ${written(table)}) SELECT * FROM unnest(new_${table});
  END IF;`;

const ADDED = ["windows", "activity", "charges"] as const;
const parameters = (prefix: string, tables: readonly Table[]) =>
  tables.map((table) => `${prefix}_${table} keyward.counted_${table}[]`).join(", ");

export const counters = `
${TABLES.map(type).join("\n")}

-- For each id in turn: its row, now locked; false if another transaction has it; or null if there is none.
-- Only counting locks windows and activity, always in this order, so waiting for those cannot deadlock.
CREATE FUNCTION keyward.lock_counters(${TABLES.map((table) => `${table}_ids text[]`).join(", ")}, wait boolean)
RETURNS SETOF text ${KEPT_PLANS} AS $$ BEGIN
  IF wait THEN
    ${waitFor("windows")}
    ${waitFor("activity")}
  END IF;
  ${TABLES.map(lock).join("")}
END $$;

-- It fails if another transaction has meanwhile made one of the new rows.
CREATE FUNCTION keyward.save_counters(${parameters("changed", TABLES)}, ${parameters("new", ADDED)})
RETURNS void ${KEPT_PLANS} AS $$ BEGIN
  ${updateActivity}
  ${(["windows", "sessions", "charges"] as const).map(update).join("")}
  IF cardinality(new_activity) > 0 THEN
    PERFORM keyward.announce_inserts('activity', ARRAY(SELECT DISTINCT tenant_id FROM unnest(new_activity)));
  END IF;
  ${ADDED.map(insert).join("")}
END $$;

-- Saves an activity row that was read without a lock, with its charge, unless it has been written since.
-- Like the above, it fails if the row was missing and has been made since.
CREATE FUNCTION keyward.save_if_unchanged(version xid, saved keyward.counted_activity, ${parameters("new", ["charges"])})
RETURNS json ${KEPT_PLANS} AS $$ BEGIN
  IF version IS NULL THEN
    ${announce("'activity'", "saved.tenant_id")}
    INSERT INTO keyward.activity (id, ${written("activity")}) VALUES (saved.*);
  ELSE
    UPDATE keyward.activity SET (${written("activity")}) = (${written("activity", "saved.")})
    WHERE id = saved.id AND xmin = version;
  END IF;
  IF NOT FOUND THEN
    RETURN 'false';
  END IF;
  ${insert("charges")}
  RETURN 'true';
END $$;
`;
