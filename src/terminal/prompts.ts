import { fail } from "./failure.js";
import { readStdinLine } from "./read-input.js";
import { printable } from "./text.js";

type Clack = typeof import("@clack/prompts");
type Common = { output: NodeJS.WriteStream; signal: AbortSignal };

/** Some CI systems give a job a terminal, with nobody at it. */
const CI_PATIENCE = 10_000;

/** Prompts go to stderr, so that they work while stdout is piped. `otherwise` says how to do without one. */
async function ask<Answer>(
  otherwise: string,
  prompt: (clack: Clack, common: Common) => Promise<Answer>,
): Promise<Exclude<Answer, symbol>> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) fail("usage", otherwise);
  // A terminal made by `script` or `docker -t` may have no size, and would get one character to a line.
  process.stderr.columns ||= 80;
  process.stderr.rows ||= 24;
  const clack = await import("@clack/prompts");
  const stop = new AbortController();
  const inCi = !/^(|0|false)$/i.test(process.env.CI ?? "");
  const timer = inCi ? setTimeout(() => stop.abort("unattended"), CI_PATIENCE).unref() : undefined;
  // After Ctrl-D or a hang-up, the prompt stops reading but never settles.
  const abandon = () => stop.abort();
  process.once("beforeExit", abandon);
  const answer = await prompt(clack, { output: process.stderr, signal: stop.signal });
  process.off("beforeExit", abandon);
  clearTimeout(timer);
  if (stop.signal.reason === "unattended") fail("usage", otherwise);
  return typeof answer === "symbol" ? cancelled() : (answer as Exclude<Answer, symbol>);
}

function cancelled(): never {
  return fail("cancelled", "Cancelled. Nothing was changed.");
}

const notEmpty = (value: string | undefined) => (value ? undefined : "Type something, or Ctrl-C to cancel.");

export function askText(message: string, otherwise: string): Promise<string> {
  return ask(otherwise, (clack, common) => clack.text({ ...common, message, validate: notEmpty }));
}

export function askMasked(message: string, otherwise: string): Promise<string> {
  return ask(otherwise, (clack, common) => clack.password({ ...common, message, validate: notEmpty }));
}

/** A secret that was not put in the command line: piped in, or typed masked. */
export function askSecret(what: string): Promise<string> {
  return process.stdin.isTTY ? askMasked(`Your ${what}`, `Pipe in the ${what}.`) : readStdinLine(what);
}

export function askOne<Value extends string>(
  message: string,
  labels: Record<Value, string>,
  otherwise: string,
): Promise<Value> {
  const options = Object.entries<string>(labels).map(([value, label]) => ({ value, label }));
  return ask(otherwise, (clack, common) => clack.select({ ...common, message, options })) as Promise<Value>;
}

export function askSeveral(
  message: string,
  choices: () => Promise<string[]>,
  otherwise: string,
): Promise<string[]> {
  return ask(otherwise, async (clack, common) => {
    const options = (await choices()).map((value) => ({ value, label: printable(value) }));
    return clack.multiselect({ ...common, message, options });
  });
}

/** `question` is called only if someone can answer, so a script spends no request on it. */
export async function confirm(flags: { confirm?: boolean }, question: () => Promise<string>): Promise<void> {
  if (flags.confirm) return;
  const agreed = await ask(
    "This cannot be undone, and there is nobody to ask. Pass --confirm to go ahead.",
    async (clack, common) =>
      clack.confirm({ ...common, message: printable(await question()), initialValue: false }),
  );
  if (!agreed) cancelled();
}
