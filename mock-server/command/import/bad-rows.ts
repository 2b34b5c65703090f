export interface BadRow {
  /** Its line, or its position in a JSON array. */
  at: number;
  problem: string;
}

/** More consecutive rows than this with the same problem are reported as a range. A forgotten flag makes every row bad. */
const MAX_LISTED = 10;

/** One message for each row or range, in the file's order. */
export function describeBadRows(rows: readonly BadRow[], unit: string): string[] {
  const runs: { first: number; last: number; problem: string }[] = [];
  for (const { at, problem } of rows.toSorted((a, b) => a.at - b.at)) {
    const run = runs.at(-1);
    if (run?.problem === problem && run.last === at - 1) run.last = at;
    else runs.push({ first: at, last: at, problem });
  }
  return runs.flatMap(({ first, last, problem }) =>
    last - first >= MAX_LISTED
      ? `${unit}s ${first} to ${last}: ${problem}`
      : Array.from({ length: last - first + 1 }, (_, offset) => `${unit} ${first + offset}: ${problem}`),
  );
}
