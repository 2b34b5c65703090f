import { Hono } from "hono";
import { type Guarding, honoGuard } from "keyward/server";

const SOURCES = ["documents", "calendar", "finance"] as const;

/** Fetches what one end user has connected. Their id is unique only within the tenant. */
export type ReadContext = (
  source: (typeof SOURCES)[number],
  whose: { tenant_id: string; end_user_id: string | null },
) => Promise<string[]>;

/** Only a session says which end user is meant, so only sessions are accepted. */
export function contextRoutes(keyward: Guarding, readContext: ReadContext) {
  const routes = new Hono();
  for (const source of SOURCES) {
    const mayRead = honoGuard(keyward, { scopes: [`context:${source}`], accept: ["session"] });
    routes.get(`/context/${source}`, mayRead, async (c) => {
      const { tenant_id, end_user_id } = c.var.principal;
      return c.json(await readContext(source, { tenant_id, end_user_id }));
    });
  }
  return routes;
}
