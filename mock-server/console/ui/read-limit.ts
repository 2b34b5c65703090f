import { parseLimit } from "../../../src/parse/numbers.js";
import { isProblem } from "../../../src/parse/problem.js";
import { throwFieldError } from "../state/errors.js";
import type { Values } from "./form.js";

/** A field's whole number, or null for no limit. Each such field says that leaving it empty means no limit. */
export function readLimit({ text }: Values, name: string, example: number): number | null {
  const limit = text(name) === "" ? null : parseLimit(text(name));
  return isProblem(limit) ? throwFieldError(name, `Give a whole number, such as ${example}.`) : limit;
}
