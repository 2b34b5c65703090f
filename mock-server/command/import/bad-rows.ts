export interface BadRow {
  /** Its line, or its position in a JSON array. */
  at: number;
  problem: string;
}

/** Past this, rows that follow each other with one problem share a line: a forgotten flag makes every row bad. */
const LONG_RUN = 10;

/** A line for each, in the file's order. */
export function describeBadRows(rows: readonly BadRow[], unit: string): string[] {
  const runs: { first: number; last: number; problem: string }[] = [];
  for (const { at, problem } of rows.toSorted((a, b) => a.at - b.at)) {
    const run = runs.at(-1);
    if (run?.problem === problem && run.last === at - 1) run.last = at;
    else runs.push({ first: at, last: at, problem });
  }
  return runs.flatMap(({ first, last, problem }) =>
    last - first >= LONG_RUN
      ? `${unit}s ${first} to ${last}: ${problem}`
      : Array.from({ length: last - first + 1 }, (_, offset) => `${unit} ${first + offset}: ${problem}`),
  );
}
