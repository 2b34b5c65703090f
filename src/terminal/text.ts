import { styleText } from "node:util";
import stringWidth from "fast-string-width";

/** Controls, line breaks, and what is invisible or reorders text. Joiners and flag tags are part of real names. */
const UNSAFE = /(?!\u200c|\u200d|[\u{e0020}-\u{e007f}])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;
const graphemes = new Intl.Segmenter("en");

function escapeUnits(text: string): string {
  return text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Shows what could drive a terminal as `\u001b`, which is also how JSON writes it. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escapeUnits);
}

/** The terminal cells that a printable text takes. */
export function widthOf(text: string): number {
  return stringWidth(text.normalize().replaceAll("\u200c", ""));
}

export function shorten(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = "";
  for (const { segment } of graphemes.segment(text)) {
    if (widthOf(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}

export type Style = "bold" | "dim" | "green" | "yellow" | "red";

export function paint(stream: NodeJS.WriteStream, style: Style, text: string): string {
  const hasColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return hasColour ? styleText(style, text, { validateStream: false }) : text;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}
