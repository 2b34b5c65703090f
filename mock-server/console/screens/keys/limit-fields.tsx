import { useState } from "preact/hooks";
import type { ApiKey, CreditsInput } from "../../../../src/index.js";
import { throwFieldError } from "../../state/errors.js";
import { SelectField, TextField } from "../../ui/fields.js";
import type { Values } from "../../ui/form.js";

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

/** Null if the field is empty. `1.000` is refused: it is a thousand to some, and one to others. */
function readWholeNumber({ text }: Values, name: string): number | null {
  const typed = text(name).normalize("NFKC");
  if (typed === "") return null;
  if (!/^(?:\d+|\d{1,3}(?:[,_'’\s]\d{3})+)$/.test(typed))
    throwFieldError(name, "Give a whole number, such as 5000.");
  return Number(typed.replace(/\D/g, ""));
}

export function readLimits(values: Values): Limits {
  const limit = readWholeNumber(values, "credits");
  const choice = values.text("refill");
  const refill = choice === "day" || choice === "month" ? choice : null;
  return {
    credits: limit === null ? null : { limit, refill },
    requests_per_minute: readWholeNumber(values, "requests_per_minute"),
  };
}
