import { createHash } from "node:crypto";
import { handleOf } from "../../backend/backend.js";
import {
  type AdapterContext,
  type Answer,
  ConnectionDropped,
  type Handle,
  headerOf,
  isReply,
} from "../../http/exchange.js";
import type { Fault } from "../../mock/faults.js";
import { applicableFaults, type PendingRequest } from "../faults/applicable.js";
import { CATALOG, type DrillFault } from "../faults/catalog.js";
import { injectFault } from "../faults/inject.js";
import { Pause } from "../faults/pause.js";
import type { RequestMonitor } from "../judge/monitor.js";
import type { Injection } from "../replay.js";
import type { RunEnvironment } from "./environment.js";
import type { RecordedRequest } from "./recorded-request.js";
import { describeRoute } from "./route-info.js";
import { callerOf, senderOf } from "./sender.js";

function hash(text: string, body: Uint8Array = new Uint8Array()): string {
  return createHash("sha256").update(text).update(body).digest("base64");
}

/** Sits between the agent and the mock for one run: names each request, injects its fault, and records it. */
export class FaultProxy {
  readonly #occurrences = new Map<string, number>();
  readonly #realStart = performance.now();
  readonly #start: number;
  readonly #basePath: string;
  #pause: Pause | undefined;

  constructor(
    private readonly environment: RunEnvironment,
    private readonly injections: readonly Injection[],
    private readonly monitor: RequestMonitor,
  ) {
    this.#start = environment.core.now();
    this.#basePath = new URL(environment.mock.baseUrl).pathname.replace(/\/$/, "");
  }

  async handle(incoming: Request, context?: AdapterContext): Promise<Answer> {
    const { url, method, headers, signal } = incoming;
    const body = method === "GET" || method === "HEAD" ? undefined : await readBody(incoming);
    const { recorded, pending } = await this.#receive(incoming, body);
    const planned = this.injections.find(({ request }) => request === recorded.name)?.fault;
    const fault = planned && recorded.applicable.includes(planned) ? planned : undefined;
    if (fault) this.monitor.hasInjectedFault = true;
    const mockFault = fault && (await injectFault(fault, pending, this.environment));
    if (fault === "rate_limited") this.#pause = new Pause(this.environment.mock.clock);

    try {
      const answer = await (body
        ? this.#serve(mockFault, new Request(url, { method, headers: [...headers], body, signal }), {
            clientAddress: context?.clientAddress,
          })
        : this.#serve(mockFault, incoming, context));
      this.#recordAnswer(recorded, answer);
      if (fault === "lost_answer") throw new ConnectionDropped();
      return answer;
    } catch (error) {
      recorded.isLost = true;
      throw error;
    } finally {
      if (fault && hadEffect(fault, recorded)) recorded.fault = fault;
      this.monitor.answered(recorded);
    }
  }

  async #receive({ url, method, headers }: Request, body: Buffer<ArrayBuffer> | undefined) {
    const { environment, monitor } = this;
    const { core, secrets } = environment;
    // End the wait once an early retry is recorded, so that the agent does not spin for the rest of the
    // second.
    if (this.#pause && (this.#pause.isOver || monitor.earlyRetry)) {
      this.#pause.end();
      this.#pause = undefined;
    }
    const { pathname, search } = new URL(url);
    const path = pathname.startsWith(`${this.#basePath}/`) ? pathname.slice(this.#basePath.length) : pathname;
    const sender = await senderOf(environment, headers, body);
    const agent = await callerOf(core, secrets.current);
    const route = describeRoute(environment, method, path);
    const { isRecovering, hasUnconfirmedWrite } = monitor;
    const pending: PendingRequest = { route, sender, agent, isRecovering, hasUnconfirmedWrite };

    const occurrence = (this.#occurrences.get(route.operation) ?? 0) + 1;
    this.#occurrences.set(route.operation, occurrence);
    const idempotencyKey = headers.get("idempotency-key");
    const recorded: RecordedRequest = {
      ...route,
      name: `${route.operation}#${occurrence}`,
      fingerprint: hash(`${method} ${path}${search}\n`, body),
      idempotencyKey: idempotencyKey === null ? undefined : hash(idempotencyKey),
      at: Math.max(performance.now() - this.#realStart, core.now() - this.#start),
      applicable: applicableFaults(pending),
    };
    secrets.search(url, "url", recorded.name);
    monitor.arrived(recorded, this.#pause);
    return { recorded, pending };
  }

  #serve(
    mockFault: Fault | undefined,
    request: Request,
    context: AdapterContext | undefined,
  ): Promise<Answer> {
    const { mock } = this.environment;
    const removeFault = mockFault && mock.faults.add(mockFault);
    const answer = (handleOf(mock.fetch) as Handle)(request, context);
    // The mock picks a request's fault synchronously. If one of the user's own faults matched first, ours is
    // still queued, and must not hit another request.
    removeFault?.();
    return answer;
  }

  #recordAnswer(recorded: RecordedRequest, answer: Answer): void {
    recorded.status = answer.status;
    recorded.isReplay = headerOf(answer, "idempotent-replayed") === "true";
    if (answer.status === 429) recorded.pause = this.#pause;
    if (isReply(answer) && !recorded.isHostRoute && recorded.effect !== "read")
      this.environment.secrets.addIssued(answer.body, answer.headers["set-cookie"]);
  }
}

async function readBody(request: Request): Promise<Buffer<ArrayBuffer>> {
  try {
    return Buffer.from(await request.arrayBuffer());
  } catch {
    throw new ConnectionDropped();
  }
}

function hadEffect(fault: DrillFault, { status, isLost }: RecordedRequest): boolean {
  const expected = CATALOG[fault].status;
  return expected === null ? isLost === true : status === expected;
}
