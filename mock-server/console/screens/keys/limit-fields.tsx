import { useState } from "preact/hooks";
import type { ApiKey, CreditsInput } from "../../../../src/index.js";
import { SelectField, TextField } from "../../ui/fields.js";
import type { Values } from "../../ui/form.js";
import { readLimit } from "../../ui/read-limit.js";

const REFILLS = [
  ["never", "Never"],
  ["day", "Each day (UTC)"],
  ["month", "Each month (UTC)"],
] as const;

export interface Limits {
  credits: CreditsInput;
  requests_per_minute: number | null;
}

export function LimitFields({ existing, tierRate }: { existing?: ApiKey; tierRate: number }) {
  const { credits, requests_per_minute } = existing ?? {};
  const [refill, setRefill] = useState<string>(credits?.refill ?? "never");
  return (
    <div class="across">
      <TextField
        name="credits"
        label="Credits"
        optional
        inputMode="numeric"
        placeholder="No limit"
        initial={credits && String(credits.limit)}
        hint={
          credits
            ? `${credits.remaining.toLocaleString()} left. Raise it to top up.`
            : "Shared with its sessions."
        }
      />
      <SelectField name="refill" label="Refill" options={[...REFILLS]} value={refill} onChange={setRefill} />
      <TextField
        name="requests_per_minute"
        label="Requests a minute"
        optional
        inputMode="numeric"
        placeholder={tierRate.toLocaleString()}
        initial={requests_per_minute?.toString()}
        hint="At most the tier's."
      />
    </div>
  );
}

export function readLimits(values: Values): Limits {
  const limit = readLimit(values, "credits", 5000);
  const choice = values.text("refill");
  const refill = choice === "day" || choice === "month" ? choice : null;
  return {
    credits: limit === null ? null : { limit, refill },
    requests_per_minute: readLimit(values, "requests_per_minute", 60),
  };
}
