import { createClient } from "keyward";

/** A key with a budget, and sub-agents that have spent some of it. */
export async function growTree(server, owner) {
  const key = await owner.keys.create({
    name: "research-agent",
    scopes: ["search:query", "datasets:read", "runs:write"],
    credits: { limit: 10_000, refill: "month" },
    requests_per_minute: 300,
    metadata: { team: "legal" },
  });
  const sessions = {};
  async function start(parent, name, cost, input) {
    const client = createClient({ baseUrl: server.url, token: parent });
    sessions[name] = await client.sessions.create({ name, user_id: "ada", delegable: true, ...input });
    const verdict = await owner.keys.verify({ credential: sessions[name].token, cost });
    if (!verdict.valid) throw new Error(verdict.message);
    return sessions[name].token;
  }
  const search = { scopes: ["search:query"] };
  const planner = await start(key.secret, "planner", 900, { credits: 4000, ttl_seconds: 3600 });
  const legal = { credits: 1500, dataset_ids: ["dset_legal_001"], ttl_seconds: 1800 };
  const researcher = await start(planner, "researcher", 640, legal);
  await start(key.secret, "nightly-digest", 85, search);
  await start(planner, "writer", 310, { credits: 1000, scopes: ["datasets:read"], ttl_seconds: 600 });
  await start(researcher, "fetcher", 500, { credits: 500, ...search, ttl_seconds: 600 });
  await start(researcher, "cite-checker", 120, search);
  return { key, sessions };
}
