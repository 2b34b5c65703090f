import type { Handle } from "../../http/exchange.js";
import { type Listening, serve } from "../listen.js";
import type { RequestLog } from "../request-log.js";
import type { GaugeSource } from "./gauge-source.js";
import { createRegistry } from "./registry.js";

export interface Metrics extends Listening {
  observe(entry: RequestLog): void;
}

/** Serves `GET /metrics` on a port of its own, so that the API's proxy never exposes it. */
export async function serveMetrics(
  gauges: readonly GaugeSource[],
  address: { port: number; host: string },
): Promise<Metrics> {
  const { registry, observe } = createRegistry(gauges);
  const handle: Handle = async ({ method, url }) =>
    /^(GET|HEAD)$/.test(method) && new URL(url).pathname === "/metrics"
      ? { status: 200, headers: { "content-type": registry.contentType }, body: await registry.metrics() }
      : { status: 404, headers: { "content-type": "text/plain" }, body: "This port serves GET /metrics.\n" };
  const { url, close } = await serve(handle, address);
  return { url: `${url}/metrics`, close, observe };
}
