import type { Usage, UsageDay } from "../../../../src/index.js";
import { DAY } from "../../../../src/parse/units.js";
import { capitalize, count } from "../../state/text.js";
import { serverNow } from "../../state/time.js";

const DAYS = 30;

/** The tenant's totals for each of the last 30 UTC days, oldest first. */
function totalsByDay(usage: Usage[]): UsageDay[] {
  const totals = new Map<string, UsageDay>();
  for (let ago = DAYS - 1; ago >= 0; ago--) {
    const date = new Date(serverNow() - ago * DAY).toISOString().slice(0, 10);
    totals.set(date, { date, allowed: 0, refused: 0, credits: 0 });
  }
  for (const { date, allowed, refused, credits } of usage.flatMap(({ days }) => days)) {
    const total = totals.get(date);
    if (!total) continue;
    total.allowed += allowed;
    total.refused += refused;
    total.credits += credits;
  }
  return [...totals.values()];
}

function dayLabel(date = ""): string {
  return new Date(date).toLocaleDateString(undefined, { month: "short", day: "numeric", timeZone: "UTC" });
}

interface Props {
  usage: Usage[];
  /** What is counted, in the singular. */
  noun: string;
  /** The parts of each bar, from the bottom up. */
  parts: Exclude<keyof UsageDay, "date">[];
}

export function Chart({ usage, noun, parts }: Props) {
  const days = totalsByDay(usage);
  const peak = Math.max(...days.map((day) => parts.reduce((sum, part) => sum + day[part], 0)));
  const bar = (part: string, amount: number) =>
    amount > 0 && <i key={part} class={part} style={{ height: `${(100 * amount) / peak}%` }} />;
  return (
    <figure class="card chart">
      <figcaption>
        <strong>{capitalize(noun)}s by day (UTC)</strong>
        {parts.length > 1 &&
          parts.map((part) => (
            <small key={part} class={part}>
              {capitalize(part)}
            </small>
          ))}
      </figcaption>
      <small aria-hidden="true">{peak.toLocaleString()}</small>
      <div
        class="bars"
        role="img"
        aria-label={`The busiest of the last ${DAYS} days had ${count(peak, noun)}.`}
      >
        {days.map((day) => (
          <div
            key={day.date}
            title={`${dayLabel(day.date)}: ${parts.map((part) => `${day[part]} ${part}`).join(", ")}`}
          >
            {parts.toReversed().map((part) => bar(part, day[part]))}
          </div>
        ))}
      </div>
      <div class="axis">
        <small>{dayLabel(days[0]?.date)}</small>
        <small>{dayLabel(days.at(-1)?.date)}</small>
      </div>
    </figure>
  );
}
