import { columns } from "./columns.js";
import { counters } from "./counters.js";
import { cursors } from "./cursors.js";
import { indexes } from "./indexes.js";
import { resolve } from "./resolve.js";
import { search } from "./search.js";

// Serving replicas lock tables in every order, so waiting for one while holding another could deadlock.
// This takes them all, or lets go of them all and tries again.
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

export const budgets = [lockTables, columns, indexes, search, cursors, resolve, counters].join("");
