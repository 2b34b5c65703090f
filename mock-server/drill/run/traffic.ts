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
import { applicableFaults, type Situation } from "../faults/applicable.js";
import { CATALOG, type DrillFault } from "../faults/catalog.js";
import { inflict } from "../faults/inflict.js";
import { Pause } from "../faults/pause.js";
import type { Watch } from "../judge/watch.js";
import type { Strike } from "../replay.js";
import { callerOf, senderOf } from "./sender.js";
import type { Sent } from "./sent.js";
import type { Stage } from "./stage.js";
import { targetOf } from "./target.js";

function hash(text: string, body: Uint8Array = new Uint8Array()): string {
  return createHash("sha256").update(text).update(body).digest("base64");
}

/** Stands between the agent and the mock for one run: names each request, strikes it if due, and records it. */
export class Traffic {
  readonly #occurrences = new Map<string, number>();
  readonly #realStart = performance.now();
  readonly #start: number;
  readonly #basePath: string;
  #pause: Pause | undefined;

  constructor(
    private readonly stage: Stage,
    private readonly strikes: readonly Strike[],
    private readonly watch: Watch,
  ) {
    this.#start = stage.core.now();
    this.#basePath = new URL(stage.mock.baseUrl).pathname.replace(/\/$/, "");
  }

  async handle(incoming: Request, context?: AdapterContext): Promise<Answer> {
    const { url, method, headers, signal } = incoming;
    const body = method === "GET" || method === "HEAD" ? undefined : await readBody(incoming);
    const { sent, situation } = await this.#receive(incoming, body);
    const due = this.strikes.find(({ request }) => request === sent.name)?.fault;
    const fault = due && sent.applicable.includes(due) ? due : undefined;
    if (fault) this.watch.isDisturbed = true;
    const order = fault && (await inflict(fault, situation, this.stage));
    if (fault === "rate_limited") this.#pause = new Pause(this.stage.mock.clock);

    try {
      const answer = await (body
        ? this.#serve(order, new Request(url, { method, headers: [...headers], body, signal }), {
            clientAddress: context?.clientAddress,
          })
        : this.#serve(order, incoming, context));
      this.#note(sent, answer);
      if (fault === "lost_answer") throw new ConnectionDropped();
      return answer;
    } catch (error) {
      sent.isLost = true;
      throw error;
    } finally {
      if (fault && hasStruck(fault, sent)) sent.fault = fault;
      this.watch.answered(sent);
    }
  }

  async #receive({ url, method, headers }: Request, body: Buffer<ArrayBuffer> | undefined) {
    const { stage, watch } = this;
    const { core, secrets } = stage;
    // An agent that did not wait has been found out, and is spared spinning for the rest of the second.
    if (this.#pause && (this.#pause.isOver || watch.earlyRetry)) {
      this.#pause.end();
      this.#pause = undefined;
    }
    const { pathname, search } = new URL(url);
    const path = pathname.startsWith(`${this.#basePath}/`) ? pathname.slice(this.#basePath.length) : pathname;
    const sender = await senderOf(stage, headers, body);
    const given = await callerOf(core, secrets.current);
    const target = targetOf(stage, method, path);
    const { isRecovering, isInDoubt } = watch;
    const situation: Situation = { target, sender, given, isRecovering, isInDoubt };

    const occurrence = (this.#occurrences.get(target.operation) ?? 0) + 1;
    this.#occurrences.set(target.operation, occurrence);
    const idempotencyKey = headers.get("idempotency-key");
    const sent: Sent = {
      ...target,
      name: `${target.operation}#${occurrence}`,
      fingerprint: hash(`${method} ${path}${search}\n`, body),
      idempotencyKey: idempotencyKey === null ? undefined : hash(idempotencyKey),
      at: Math.max(performance.now() - this.#realStart, core.now() - this.#start),
      applicable: applicableFaults(situation),
    };
    secrets.search(url, "url", sent.name);
    watch.arrived(sent, this.#pause);
    return { sent, situation };
  }

  #serve(order: Fault | undefined, request: Request, context: AdapterContext | undefined): Promise<Answer> {
    const { mock } = this.stage;
    const withdraw = order && mock.faults.add(order);
    const answer = (handleOf(mock.fetch) as Handle)(request, context);
    // It is taken at once or, where one of the user's own came first, must not strike another request.
    withdraw?.();
    return answer;
  }

  #note(sent: Sent, answer: Answer): void {
    sent.status = answer.status;
    sent.isReplay = headerOf(answer, "idempotent-replayed") === "true";
    if (answer.status === 429) sent.pause = this.#pause;
    if (isReply(answer) && !sent.isHosts && sent.nature !== "read")
      this.stage.secrets.addIssued(answer.body, answer.headers["set-cookie"]);
  }
}

async function readBody(request: Request): Promise<Buffer<ArrayBuffer>> {
  try {
    return Buffer.from(await request.arrayBuffer());
  } catch {
    throw new ConnectionDropped();
  }
}

function hasStruck(fault: DrillFault, { status, isLost }: Sent): boolean {
  const expected = CATALOG[fault].status;
  return expected === null ? isLost === true : status === expected;
}
