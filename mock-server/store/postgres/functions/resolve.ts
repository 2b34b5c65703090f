import { CREDENTIAL_TABLES } from "../../credential.js";
import type { TableName } from "../../rows.js";
import { ACTIVITY_SNAPSHOT, resolvedLayout } from "../layouts.js";
import { versionedName } from "./names.js";
import { CACHED_PLANS, recordOf } from "./sql.js";

/** The columns of a row that point to other rows, and the statements that collect those ids. */
interface Links {
  columns: string;
  collect: string;
}

/** The tables whose rows name a tenant and a user. A session has those of its key. */
const ROOT_TABLES = [...new Set(Object.values(CREDENTIAL_TABLES))].filter((table) => table !== "sessions");

const TO_CREDENTIAL: Links = {
  columns: "kind, credential_id",
  collect: `IF ${Object.entries(CREDENTIAL_TABLES)
    .map(([kind, table]) => `link.kind = '${kind}' THEN ${table}_ids := ${table}_ids || link.credential_id;`)
    .join("\n      ELSIF ")}
      END IF;`,
};

const TO_KEY_AND_ANCESTORS: Links = {
  columns: "key_id, ancestor_ids",
  collect: `keys_ids := keys_ids || link.key_id;
      ancestors_ids := ancestors_ids || nullif(link.ancestor_ids, '{}');`,
};

const TO_OWNERS: Links = {
  columns: "tenant_id, user_id",
  collect: `tenants_ids := tenants_ids || link.tenant_id;
      IF link.user_id IS NOT NULL THEN users_ids := users_ids || link.user_id; END IF;`,
};

/** Returns a table's rows with these ids. An array that nothing was added to is null, and costs no query. */
function returnRows(table: TableName, ids: string, links?: Links): string {
  const record = recordOf(resolvedLayout(table));
  const from = `FROM keyward.${table} t WHERE id = ANY(${ids})`;
  const statement = links
    ? `FOR link IN SELECT ${record} AS fields, ${links.columns} ${from} LOOP
      RETURN NEXT link.fields;
      ${links.collect}
    END LOOP;`
    : `RETURN QUERY SELECT ${record} ${from};`;
  return `IF ${ids} IS NOT NULL THEN
    ${statement}
  END IF;`;
}

/**
 * Fetches every row that `resolveSecret` may need for a batch of hashes, a table at a time.
 * The function is STABLE, so all its queries see the same snapshot.
 */
export function resolveFunction(): string {
  const arrays = ["sessions", "ancestors", ...ROOT_TABLES, "users", "tenants"];
  return `
CREATE FUNCTION ${versionedName("resolve")}(hashes text[], dataset_ids text[])
RETURNS SETOF text STABLE ${CACHED_PLANS} AS $$
DECLARE
  link record;
  ${arrays.map((name) => `${name}_ids text[];`).join("\n  ")}
BEGIN
  ${returnRows("secrets", "hashes", TO_CREDENTIAL)}
  ${returnRows("sessions", "sessions_ids", TO_KEY_AND_ANCESTORS)}
  ${returnRows("sessions", "ancestors_ids")}
  ${ROOT_TABLES.map((table) => returnRows(table, `${table}_ids`, TO_OWNERS)).join("\n  ")}
  ${returnRows("users", "users_ids")}
  ${returnRows("tenants", "tenants_ids")}
  ${returnRows("datasets", "dataset_ids")}
  -- One credential, which was found and is no session.
  IF cardinality(hashes) = 1 AND sessions_ids IS NULL AND tenants_ids IS NOT NULL THEN
    RETURN QUERY SELECT ${recordOf(ACTIVITY_SNAPSHOT)} FROM keyward.activity t
    WHERE id = coalesce(${ROOT_TABLES.map((table) => `${table}_ids[1]`).join(", ")});
  END IF;
END $$;
`;
}
