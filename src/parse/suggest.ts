import { closestMatch } from "leven";

/** "; did you mean …?" for the nearest candidate, or nothing when none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const maxDistance = Math.max(2, Math.floor(word.length / 2));
  const nearest = closestMatch(word.slice(0, 100).toLowerCase(), [...candidates], { maxDistance });
  return nearest === undefined ? "" : `; did you mean "${nearest}"?`;
}
