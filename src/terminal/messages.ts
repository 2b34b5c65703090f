import { redact } from "../errors/redact.js";
import { paint, printable, type Style } from "./text.js";

/** Everything but the data goes to stderr, a line at a time. */
function say(message: string, mark?: string, style: Style = "dim"): void {
  const prefix = mark ? `${paint(process.stderr, style, mark)} ` : "";
  process.stderr.write(`${prefix}${printable(redact(message))}\n`);
}

export function inform(message: string): void {
  say(message);
}

export function succeed(message: string): void {
  say(message, process.stderr.isTTY ? "✓" : undefined, "green");
}

export function warn(message: string): void {
  say(message, "warning:", "yellow");
}

export function complain(message: string): void {
  say(message, "error:", "red");
}
