/** Why a text was refused. It never quotes the text, which may be a secret in the wrong place. */
export interface Problem {
  /** Continues a sentence that starts with the name of the flag or field. It has no full stop at its end. */
  problem: string;
  /** Set where a caller can give better advice, such as a flag that settles the doubt. */
  code?: "ambiguous" | "no_zone" | "unrecognized";
}

export function isProblem(result: unknown): result is Problem {
  return typeof result === "object" && result !== null && "problem" in result;
}
