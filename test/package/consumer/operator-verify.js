// Prints what the installed package, on this database, says of each secret.
import { postgresStore } from "keyward/postgres";
import { createBackend } from "keyward/server";

const [url, ...secrets] = process.argv.slice(2);
const store = await postgresStore(url);
const backend = await createBackend({ store, signingKey: crypto.randomUUID() });
const verdicts = await Promise.all(
  secrets.map((secret) => backend.verify(secret, { scopes: ["search:query"] })),
);
await store.close();
console.log(JSON.stringify(verdicts));
