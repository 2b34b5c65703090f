import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/**
 * A TCP relay in front of a database, to play an outage. Its mode is `up`, `down` (connections are
 * cut) or `hung` (they stay open, and nothing gets through). It counts `connections`, `roundTrips`,
 * and the `bytes` that the database has sent.
 */
export async function relayTo(databaseUrl) {
  const target = new URL(databaseUrl);
  const sockets = new Set();
  const answering = new Set();
  const stranded = new Set();
  const cutAll = () => {
    for (const socket of sockets) socket.destroy();
  };
  let mode = "up";
  const relay = {
    connections: 0,
    roundTrips: 0,
    bytes: 0,
    set(next) {
      if (next !== "hung") cutAll();
      mode = next;
    },
    /** The connections that are open stay silent for good, as when their host vanishes. New ones work. */
    strand() {
      for (const socket of sockets) stranded.add(socket);
    },
    /** Holds back what the database sends on the open connections, until the function it returns is called. */
    delayAnswers() {
      const held = [...answering];
      for (const socket of held) socket.pause();
      return () => held.map((socket) => socket.resume());
    },
    /** How many bytes are being held back. */
    heldBack: () => [...answering].reduce((sum, socket) => sum + socket.readableLength, 0),
    /** What the relay counted while `work` ran. */
    async during(work) {
      const { connections, roundTrips, bytes } = relay;
      await work();
      return {
        connections: relay.connections - connections,
        roundTrips: relay.roundTrips - roundTrips,
        bytes: relay.bytes - bytes,
      };
    },
  };

  function forward(from, to) {
    sockets.add(from);
    from.setNoDelay().on("data", (bytes) => mode === "up" && !stranded.has(from) && to.write(bytes));
    from.on("error", () => {}).on("close", () => sockets.delete(from) && to.destroy());
  }
  const server = createServer((client) => {
    if (mode === "down") return client.destroy();
    const database = connect(Number(target.port || 5432), target.hostname);
    let isAsked = false;
    relay.connections++;
    answering.add(database);
    client.on("data", (bytes) => {
      // Logging in is not counted. These are the first bytes of a query and of a parse.
      if (!isAsked && "QP".includes(String.fromCharCode(bytes[0]))) relay.roundTrips++;
      isAsked = true;
    });
    database.on("data", ({ length }) => {
      relay.bytes += length;
      isAsked = false;
    });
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
