import type { Usage, UsageDay } from "../../../../src/index.js";
import { count } from "../../state/text.js";
import { DAY, serverNow } from "../../state/time.js";

const DAYS = 30;

/** The tenant's totals for each of the last 30 UTC days, oldest first. */
function totalsByDay(usage: Usage[]): UsageDay[] {
  const totals = new Map<string, UsageDay>();
  for (let ago = DAYS - 1; ago >= 0; ago--) {
    const date = new Date(serverNow() - ago * DAY).toISOString().slice(0, 10);
    totals.set(date, { date, allowed: 0, refused: 0 });
  }
  for (const { date, allowed, refused } of usage.flatMap(({ days }) => days)) {
    const total = totals.get(date);
    if (!total) continue;
    total.allowed += allowed;
    total.refused += refused;
  }
  return [...totals.values()];
}

function dayLabel(date = ""): string {
  return new Date(date).toLocaleDateString(undefined, { month: "short", day: "numeric", timeZone: "UTC" });
}

export function Chart({ usage }: { usage: Usage[] }) {
  const days = totalsByDay(usage);
  const peak = Math.max(...days.map(({ allowed, refused }) => allowed + refused));
  const bar = (kind: string, amount: number) =>
    amount > 0 && <i class={kind} style={{ height: `${(100 * amount) / peak}%` }} />;
  return (
    <figure class="card chart">
      <figcaption>
        <strong>Requests by day (UTC)</strong>
        <small class="allowed">Allowed</small>
        <small class="refused">Refused</small>
      </figcaption>
      <small aria-hidden="true">{peak.toLocaleString()}</small>
      <div
        class="bars"
        role="img"
        aria-label={`The busiest of the last ${DAYS} days had ${count(peak, "request")}.`}
      >
        {days.map(({ date, allowed, refused }) => (
          <div key={date} title={`${dayLabel(date)}: ${allowed} allowed, ${refused} refused`}>
            {bar("refused", refused)}
            {bar("allowed", allowed)}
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
