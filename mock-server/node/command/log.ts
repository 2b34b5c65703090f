import { redact, scrub } from "../../../src/errors/redact.js";
import { recordOf } from "../../http/app.js";
import type { Answer, Exchange } from "../../http/exchange.js";
import { UnavailableError } from "../../store/unavailable.js";

const MAX_UNREAD_BYTES = 4 * 2 ** 20;

/** One JSON object a line. If the reader stalls, lines are dropped: the log must not take the server down. */
function writeLine(stream: NodeJS.WriteStream, level: "info" | "error", fields: object): void {
  if (stream.writable && stream.writableLength < MAX_UNREAD_BYTES)
    stream.write(`${JSON.stringify({ time: new Date().toISOString(), level, ...fields })}\n`);
}

// Unheard, a reader that goes away (EPIPE) would end the process.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

export async function logRequest(exchange: Exchange, serve: () => Promise<Answer>): Promise<Answer> {
  const start = performance.now();
  const answer = await serve();
  writeLine(process.stdout, answer.status < 500 ? "info" : "error", {
    ...recordOf(exchange, answer.status),
    client_address: exchange.clientAddress,
    duration_ms: Math.round((performance.now() - start) * 10) / 10,
  });
  return answer;
}

/** The cause of a 500 or 503. An outage is not a bug, so it has no stack. */
export function logFault(error: unknown): void {
  const { message = error, stack } = Object(error);
  writeLine(process.stderr, "error", {
    message: scrub(message),
    stack: error instanceof UnavailableError || !stack ? undefined : redact(String(stack)),
  });
}
