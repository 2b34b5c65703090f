import { type Refusal, Refused, refuseInput } from "../../core/refusal.js";
import { parseJson, readBytes } from "../../http/input/body.js";
import { checkMirroredHeaders } from "./mirrored-headers.js";
import { isRecord } from "./record.js";

const MAX_BODY_MEBIBYTES = 4;
/** A whole batch counts once against the rate limit, so its length needs its own limit. */
const MAX_BATCH = 100;
const MEMBERS = ["jsonrpc", "id", "method", "params", "result", "error"];

export interface ToolCall {
  name: string;
  args: Record<string, unknown>;
}

/** A body that is one JSON-RPC message, or a batch of them. */
export interface Messages {
  parsed: unknown;
  /**
   * Serialized again from `parsed`, so that the handler's parser cannot read a duplicate JSON key
   * differently.
   */
  text: string | null;
  calls: ToolCall[];
}

/** Parses a POST's body. A refusal is returned instead of thrown, because the credential is checked first. */
export async function readMessages(request: Request): Promise<Messages | Refusal> {
  const bytes = await readBytes(request, MAX_BODY_MEBIBYTES);
  try {
    const parsed = parseJson(request, bytes);
    const batch: unknown[] = Array.isArray(parsed) ? parsed : [parsed];
    if (batch.length === 0 || batch.length > MAX_BATCH)
      refuseInput("body", `must hold 1 to ${MAX_BATCH} messages`);
    const calls = batch.flatMap((message) => readMessage(request.headers, message) ?? []);
    return { parsed, text: serialize(parsed), calls };
  } catch (error) {
    if (error instanceof Refused) return error.refusal;
    throw error;
  }
}

function readMessage(headers: Headers, message: unknown): ToolCall | undefined {
  if (!isMessage(message)) refuseInput("body", "must be a JSON-RPC 2.0 message, or a batch of them");
  const call = message.method === "tools/call" ? readCall(message.params) : undefined;
  checkMirroredHeaders(headers, message.method, call?.name);
  return call;
}

function isMessage(message: unknown): message is { method?: string; params?: unknown } {
  if (!isRecord(message) || message.jsonrpc !== "2.0") return false;
  // Some parsers ignore case, and would take a "Method" for the method.
  if (Object.keys(message).some((name) => !MEMBERS.includes(name))) return false;
  return "method" in message ? typeof message.method === "string" : "result" in message || "error" in message;
}

function readCall(params: unknown): ToolCall {
  if (!isRecord(params) || typeof params.name !== "string") refuseInput("params.name", "must name a tool");
  const lookalike = Object.keys(params).find(
    (name) => /^(name|arguments)$/iu.test(name) && name !== "name" && name !== "arguments",
  );
  if (lookalike) refuseInput(`params.${lookalike}`, "must be in lower case");
  const args = params.arguments ?? {};
  return isRecord(args) ? { name: params.name, args } : refuseInput("params.arguments", "must be an object");
}

function serialize(parsed: unknown): string {
  try {
    return JSON.stringify(parsed);
  } catch {
    return refuseInput("body", "is nested too deeply");
  }
}
