// A sub-agent in a loop is stopped by its share of the key's credits, and its parent goes on.
import { createMock } from "keyward/mock";

const mock = await createMock();
mock.route("GET /v1/search", { scopes: ["search:query"], cost: 100 }, () => Response.json({ hits: [] }));

const owner = mock.client({ token: mock.fixtures.acme.users.owner.token });
const key = await owner.keys.create({
  name: "assistant",
  scopes: ["search:query"],
  credits: { limit: 10_000, refill: "month" },
});
const assistant = owner.as({ apiKey: key.secret });
const researcher = await assistant.sessions.delegate({
  user_id: "customer-42",
  name: "researcher",
  credits: 500,
});
console.log(`4. Gave a researcher 500 of a key's ${key.credits?.limit} credits, and it searches in a loop`);

let searches = 0;
let response = await researcher.fetch("/v1/search");
for (; response.ok; searches++) response = await researcher.fetch("/v1/search");
console.log(`   After ${searches} searches: refused, ${response.status} ${(await response.json()).code}`);

const { status, headers } = await assistant.fetch("/v1/search");
console.log(`   Its parent's search: ${status}, with ${headers.get("x-credits-remaining")} credits left`);
