import { misconfigured } from "../../src/errors/errors.js";
import { didYouMean } from "../../src/parse/suggest.js";

/** A misspelt option would otherwise leave a default in force without a word. */
export function checkNames(what: string, given: object, known: readonly string[]): void {
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) misconfigured(`${what} has no "${unknown}"${didYouMean(unknown, known)}`);
}

/** The text "false", as an environment variable gives it, would otherwise switch one on. */
export function checkSwitches<Given>(
  where: string,
  given: Given,
  names: readonly (keyof Given & string)[],
): void {
  const wrong = names.find((name) => given[name] !== undefined && typeof given[name] !== "boolean");
  if (wrong) misconfigured(`${where}${wrong} must be true or false.`);
}
