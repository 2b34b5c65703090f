import type { Window } from "../rows.js";
import type { Use } from "../store.js";
import { type Budget, HIT_SQL, spendSql } from "./meter-sql.js";
import { prepared, type Run, type Statement } from "./statement.js";

type Counted = [count: number, endsAt: number];

const HIT = prepared(HIT_SQL);
/** By the number of scopes. */
const spends: Record<Budget, Statement[]> = { own: [], shared: [], none: [] };

/** A request can be overtaken by a later one that opens the window. It must not be told to wait longer than a window lasts. */
function toWindow(rows: Counted[], latestEnd: number): Window {
  const [count, endsAt] = rows[0] as Counted;
  return { count, ends_at: Math.min(endsAt, latestEnd) };
}

export async function hit(run: Run, id: string, now: number, windowMs: number): Promise<Window> {
  return toWindow(await run(HIT, [now, now + windowMs, id]), now + windowMs);
}

function statementFor({ id, budget }: Use, scopeCount: number): Statement {
  let kind: Budget = budget === id ? "own" : "shared";
  if (budget === null) kind = "none";
  const statement = spends[kind][scopeCount] ?? prepared(spendSql(kind, scopeCount));
  spends[kind][scopeCount] = statement;
  return statement;
}

export async function spend(run: Run, use: Use): Promise<Window> {
  const scopes = use.scopes.length > 1 ? [...new Set(use.scopes)] : use.scopes;
  const newEnd = use.now + use.windowMs;
  const values = [
    use.now,
    newEnd,
    use.id,
    use.tenantId,
    use.kind,
    use.userId,
    use.purgeAt,
    use.day,
    // No count is within a limit of -1.
    use.permitted ? use.limit : -1,
    use.graceGeneration,
    use.budget,
    ...scopes,
  ];
  return toWindow(await run(statementFor(use, scopes.length), values), newEnd);
}
