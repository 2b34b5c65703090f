import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/**
 * A TCP relay in front of a database, to play an outage. Its mode is `up`, `down` (connections are
 * cut) or `hung` (they stay open, and nothing gets through). `writes` counts what the client has sent.
 */
export async function relayTo(databaseUrl) {
  const target = new URL(databaseUrl);
  const sockets = new Set();
  const cutAll = () => {
    for (const socket of sockets) socket.destroy();
  };
  let mode = "up";
  const relay = {
    writes: 0,
    set(next) {
      if (next !== "hung") cutAll();
      mode = next;
    },
  };

  function forward(from, to) {
    sockets.add(from);
    from.setNoDelay().on("data", (bytes) => mode === "up" && to.write(bytes));
    from.on("error", () => {}).on("close", () => sockets.delete(from) && to.destroy());
  }
  const server = createServer((client) => {
    if (mode === "down") return client.destroy();
    const database = connect(Number(target.port || 5432), target.hostname);
    client.on("data", () => relay.writes++);
    forward(client, database);
    forward(database, client);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close();
    cutAll();
  });
  relay.url = Object.assign(new URL(target), { host: `127.0.0.1:${server.address().port}` }).href;
  return relay;
}
