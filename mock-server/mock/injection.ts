import type { ErrorCode } from "../../src/generated/models.js";
import { MAX_TIMER } from "../../src/transport/deadline.js";
import { type Refusal, STATUS_OF } from "../core/refusal.js";
import { formatTime, SECOND } from "../core/time.js";
import type { Answer, Exchange } from "../http/exchange.js";
import { errorReply } from "../http/reply.js";
import type { Fault, PendingFault } from "./faults.js";

const DEFAULT_CODES: Record<number, ErrorCode> = {
  400: "invalid_request",
  401: "invalid_credential",
  408: "unavailable",
};

/** How a request ended: with an answer, with none, or with one that its caller never gets. */
export interface RequestResult {
  answer?: Answer;
  dropped?: Fault["drop"];
}

function defaultCode(status: number): ErrorCode {
  const listed = (Object.keys(STATUS_OF) as ErrorCode[]).find((code) => STATUS_OF[code] === status);
  return DEFAULT_CODES[status] ?? listed ?? (status < 500 ? "invalid_request" : "unavailable");
}

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    function end(): void {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve();
    }
    const timer = setTimeout(end, Math.min(milliseconds, MAX_TIMER));
    signal.addEventListener("abort", end);
    if (signal.aborted) end();
  });
}

/** Applies a fault to one request. */
export async function applyFault(
  { fault, delay }: PendingFault,
  exchange: Exchange,
  serve: () => Promise<Answer>,
): Promise<RequestResult> {
  const { status, code, drop, retryAfter = status === 429 ? 1 : undefined } = fault;
  const { request, headers } = exchange;
  if (delay > 0) await sleep(delay, request.signal);
  if (drop === "request" || request.signal.aborted) return { dropped: "request" };
  if (status === undefined) return { answer: await serve(), dropped: drop };

  if (retryAfter !== undefined) headers["retry-after"] = String(retryAfter);
  const message = `The mock was told to answer ${status}.`;
  const reason: Refusal = { valid: false, status, code: code ?? defaultCode(status), message };
  if (reason.code === "credits_exhausted") {
    const resets_at = retryAfter === undefined ? null : formatTime(exchange.core.now() + retryAfter * SECOND);
    reason.credits = { remaining: 0, resets_at };
  }
  return { answer: errorReply(exchange, reason) };
}
