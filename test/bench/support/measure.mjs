const WARM_UP_ROUNDS = 2;

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function check(holds, what) {
  if (!holds) throw new Error(`Wrong answer: ${what}`);
}

/** Takes each contender's sample in turn, round after round, starting each round one further on. Gives the medians. */
export async function interleave(samplers, rounds = 11) {
  const names = Object.keys(samplers);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
    for (const offset of names.keys()) {
      const name = names[(round + offset) % names.length];
      const sample = await samplers[name]();
      if (round >= WARM_UP_ROUNDS) samples[name].push(sample);
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(samples[name])]));
}

/**
 * A sampler of the microseconds that one call takes, over `count` calls in a row. A call gets its running
 * number. `inspect` gets its result, which spares a short call the cost of an async function around it.
 */
export function timed(count, call, inspect) {
  let made = 0;
  return async () => {
    const start = performance.now();
    for (let left = count; left > 0; left--) {
      const result = call(made++);
      // A synchronous floor is not charged for a wait.
      const answer = result instanceof Promise ? await result : result;
      inspect?.(answer);
    }
    return ((performance.now() - start) * 1000) / count;
  };
}

export function heapBytes() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const format = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: 3 });

export function report(title, unit, figures) {
  console.log(`\n${title}`);
  for (const [name, value] of Object.entries(figures))
    console.log(`  ${name.padEnd(44)}${format(value).padStart(10)} ${unit}`);
}

/** Without a target, the figure is only reported. */
export function judge(what, value, target) {
  if (!target) return console.log(`       ${what}: ${format(value)}`);
  const { atMost = Infinity, atLeast = -Infinity } = target;
  const bound = atMost < Infinity ? `at most ${format(atMost)}` : `at least ${format(atLeast)}`;
  console.log(
    `  ${value <= atMost && value >= atLeast ? "met " : "MISS"} ${what}: ${format(value)} (target: ${bound})`,
  );
}
