import { pluralize } from "../../../src/terminal/format-number.js";
import { widthOf } from "../../../src/terminal/text.js";
import type { RecordedRequest } from "../run/recorded-request.js";
import type { Run } from "../run/run.js";
import type { Paint } from "./format.js";

const MAX_SHOWN = 40;
const SHOWN_BEFORE_FAULT = 10;

function resultOf({ status, isLost, isReplay }: RecordedRequest): string {
  if (status === undefined) return isLost ? "lost" : "no answer";
  return [status, isReplay && "replayed", isLost && "answer lost"].filter(Boolean).join(", ");
}

/**
 * Lists a run's requests, then its error's stack or the end of its output. For a long run it lists only the
 * requests around the fault, or the last ones if there was no fault.
 */
export function timeline({ monitor: { requests }, ending, output }: Run, paint: Paint): string[] {
  const faulted = requests.findIndex(({ fault }) => fault);
  const latestStart = requests.length - MAX_SHOWN;
  const from = Math.max(0, faulted < 0 ? latestStart : Math.min(latestStart, faulted - SHOWN_BEFORE_FAULT));
  const shown = requests.slice(from, from + MAX_SHOWN);
  const nameWidth = Math.max(...shown.map(({ name }) => widthOf(name)));
  const resultWidth = Math.max(...shown.map((recorded) => resultOf(recorded).length));
  const lines = shown.map((recorded) => {
    const { at, name, fault } = recorded;
    const time = paint("dim", `${(at / 1000).toFixed(2)} s`.padStart(9));
    const note = fault ? paint("yellow", `← ${fault}`) : "";
    return [time, name + " ".repeat(nameWidth - widthOf(name)), resultOf(recorded).padEnd(resultWidth), note]
      .join("  ")
      .trimEnd();
  });
  const leftOut = (number: number) =>
    number > 0 ? [paint("dim", `${"…".padStart(9)}  ${pluralize(number, "request")}`)] : [];
  const details = [...("stack" in ending ? ending.stack : []), ...output].map(
    (line) => `  ${paint("dim", "│")} ${line}`,
  );
  return [
    ...leftOut(from),
    ...lines,
    ...leftOut(requests.length - from - shown.length),
    ...(details.length > 0 && lines.length > 0 ? [""] : []),
    ...details,
  ];
}
