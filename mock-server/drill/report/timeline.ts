import { amount } from "../../../src/terminal/figures.js";
import { widthOf } from "../../../src/terminal/text.js";
import type { Run } from "../run/run.js";
import type { Sent } from "../run/sent.js";
import type { Paint } from "./words.js";

const MOST_SHOWN = 40;
const SHOWN_BEFORE_FAULT = 10;

function fateOf({ status, isLost, isReplay }: Sent): string {
  if (status === undefined) return isLost ? "lost" : "no answer";
  return [status, isReplay && "replayed", isLost && "answer lost"].filter(Boolean).join(", ");
}

/** A run's requests, then its error's stack or the end of its output. Of a long run, those around the fault or the end. */
export function timeline({ watch: { requests }, ending, output }: Run, paint: Paint): string[] {
  const struck = requests.findIndex(({ fault }) => fault);
  const latestStart = requests.length - MOST_SHOWN;
  const from = Math.max(0, struck < 0 ? latestStart : Math.min(latestStart, struck - SHOWN_BEFORE_FAULT));
  const shown = requests.slice(from, from + MOST_SHOWN);
  const nameWidth = Math.max(...shown.map(({ name }) => widthOf(name)));
  const fateWidth = Math.max(...shown.map((sent) => fateOf(sent).length));
  const lines = shown.map((sent) => {
    const { at, name, fault } = sent;
    const time = paint("dim", `${(at / 1000).toFixed(2)} s`.padStart(9));
    const note = fault ? paint("yellow", `← ${fault}`) : "";
    return [time, name + " ".repeat(nameWidth - widthOf(name)), fateOf(sent).padEnd(fateWidth), note]
      .join("  ")
      .trimEnd();
  });
  const leftOut = (number: number) =>
    number > 0 ? [paint("dim", `${"…".padStart(9)}  ${amount(number, "request")}`)] : [];
  const said = [...("stack" in ending ? ending.stack : []), ...output].map(
    (line) => `  ${paint("dim", "│")} ${line}`,
  );
  return [
    ...leftOut(from),
    ...lines,
    ...leftOut(requests.length - from - shown.length),
    ...(said.length > 0 && lines.length > 0 ? [""] : []),
    ...said,
  ];
}
