import type { Handle } from "../../http/exchange.js";
import { withConsole } from "../console.js";
import { serve } from "../listen.js";
import type { AddressReader } from "../listener.js";
import type { Flags } from "./flags.js";

/** What the command serves: the mock, or a backend on a database. */
export interface Service {
  handle: Handle;
  addressOf?: AddressReader;
  /** Runs once the port is held. */
  start?(): void;
  /** Runs once the last request has ended, or if the server could not start. */
  stop(started: boolean): void | Promise<void>;
  /** Goes into the `--json` line, beside `url`. */
  ready: object;
  /** The lines for a person. The console's address goes after the first. */
  describe(url: string): string[];
}

function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    // Once only, so that a second Ctrl-C ends the process at once.
    process.once("SIGINT", resolve).once("SIGTERM", resolve);
  });
}

function welcome(service: Service, url: string): string[] {
  return service.describe(url).toSpliced(1, 0, `Console:  ${url}/console`);
}

/** Serves until a signal, then lets the requests under way finish. */
export async function run(service: Service, { port, host, json }: Flags): Promise<void> {
  const stopped = stopSignal();
  let started = false;
  try {
    const { url, close } = await serve(withConsole(service.handle), { port, host }, service.addressOf);
    try {
      service.start?.();
      started = true;
      const lines = json ? [JSON.stringify({ url, ...service.ready })] : welcome(service, url);
      console.log(lines.map((line) => line.replace(/\p{Cc}/gu, " ")).join("\n"));
      await stopped;
    } finally {
      await close();
    }
  } finally {
    await service.stop(started);
  }
}
