// A key, a session and a robot's token, through MSW.
import { ApiError, createClient } from "keyward";
import { createMock } from "keyward/mock";
import { handlers } from "keyward/msw";
import { setupServer } from "msw/node";

const mock = await createMock();
const server = setupServer(...handlers(mock));
server.listen();

/** Says how a call ended. */
function tell(call: Promise<unknown>): Promise<string> {
  return call.then(
    () => "allowed",
    (error) => (error instanceof ApiError ? `refused, ${error.status} ${error.code}` : Promise.reject(error)),
  );
}

// From here on, this is what the agent would run against a real server.
const { users, datasets } = mock.fixtures.acme;
const admin = createClient({ baseUrl: mock.baseUrl, token: users.owner.token });

const key = await admin.keys.create({
  name: "legal-agent",
  scopes: ["datasets:read", "search:query"],
  dataset_access_mode: "allow_list",
  dataset_ids: [datasets.legal.dataset_id],
});
const agent = admin.as({ apiKey: key.secret });
console.log(`1. Made the key ${key.key_prefix}…, limited to ${key.dataset_ids}`);
for (const { dataset_id } of [datasets.legal, datasets.contracts]) {
  console.log(`   Reading ${dataset_id}: ${await tell(agent.datasets.get(dataset_id))}`);
}

const session = await agent.sessions.create({ user_id: "customer-42" });
const endUser = admin.as({ token: session.token });
console.log(`2. Minted a session with ${session.scopes.join(" and ")}`);
console.log(`   Now: ${await tell(endUser.auth.me())}`);
mock.clock.advance("15m");
console.log(`   15 minutes later: ${await tell(endUser.auth.me())}`);

const robot = await admin.robots.create({ display_name: "Reporter", role: "viewer" });
const oldToken = await admin.robots.tokens.create(robot.user_id);
let vault = oldToken.token; // Stands for a secret manager.
const reporter = admin.as({ token: async () => vault });
console.log(`3. Made the robot ${robot.display_name}, with the token …${oldToken.token_suffix}`);
console.log(`   Before the change: ${await tell(reporter.auth.me())}`);

const newToken = await admin.robots.tokens.create(robot.user_id);
vault = newToken.token;
await admin.robots.tokens.revoke(robot.user_id, oldToken.token_id);
console.log(`   After the change to …${newToken.token_suffix}: ${await tell(reporter.auth.me())}`);
console.log(`   The old token: ${await tell(admin.as({ token: oldToken.token }).auth.me())}`);

server.close();
