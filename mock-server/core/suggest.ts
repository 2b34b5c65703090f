import { closestMatch } from "leven";

/** "; did you mean …?" for the nearest candidate, or nothing when there is none. */
export function didYouMean(word: string, candidates: Iterable<string>, maxDistance?: number): string {
  const nearest = closestMatch(word.slice(0, 100).toLowerCase(), [...candidates], { maxDistance });
  return nearest === undefined ? "" : `; did you mean "${nearest}"?`;
}
