import { useState } from "preact/hooks";
import type { ApiKey, KeyPolicy } from "../../../src/index.js";
import { DAY } from "../../../src/parse/units.js";
import { throwFieldError } from "../state/errors.js";
import { count } from "../state/text.js";
import { formatDate, serverNow } from "../state/time.js";
import { SelectField, TextField } from "./fields.js";
import type { Values } from "./form.js";

const PRESET_DAYS = [7, 30, 90, 365];
const DEFAULT_DAYS = 90;
const NO_POLICY: KeyPolicy = { require_expiry: false, max_lifetime_days: null };

interface Props {
  policy?: KeyPolicy;
  /** The key being changed. A policy counts its lifetime from its creation. */
  existing?: ApiKey;
}

function allowedDays(maxDays: number | null, existing: ApiKey | undefined): number[] {
  if (maxDays === null) return PRESET_DAYS;
  const age = existing ? (serverNow() - Date.parse(existing.created_at)) / DAY : 0;
  const left = Math.floor(maxDays - age);
  return [...PRESET_DAYS.filter((days) => days < left), ...(left > 0 ? [left] : [])];
}

export function ExpiryField({ policy: { require_expiry, max_lifetime_days } = NO_POLICY, existing }: Props) {
  const [presets] = useState(() => allowedDays(max_lifetime_days, existing));
  const [choice, setChoice] = useState(
    existing ? "keep" : String(Math.min(DEFAULT_DAYS, Math.max(...presets))),
  );
  const options = presets.map((days): [string, string] => [
    String(days),
    `In ${count(days, "day")} (${formatDate(serverNow() + days * DAY)})`,
  ]);
  if (existing)
    options.unshift([
      "keep",
      `Unchanged (${existing.expires_at ? formatDate(existing.expires_at) : "never"})`,
    ]);
  options.push(["date", "On a date…"]);
  if (!require_expiry && max_lifetime_days === null) options.push(["never", "Never"]);

  return (
    <>
      <SelectField
        name="expires_at"
        label="Expiry"
        hint={max_lifetime_days && `The key policy allows ${count(max_lifetime_days, "day")} from creation.`}
        options={options}
        value={choice}
        onChange={setChoice}
      />
      {choice === "date" && (
        <TextField name="last_day" label="Last day" type="date" hint="Until midnight, in your time zone." />
      )}
    </>
  );
}

/** Reads an `ExpiryField`: null for no expiry, and undefined to leave it unchanged. */
export function readExpiry({ text }: Values): string | null | undefined {
  const choice = text("expires_at");
  if (choice === "keep") return undefined;
  if (choice === "never") return null;
  if (choice !== "date") return new Date(serverNow() + Number(choice) * DAY).toISOString();
  const end = new Date(`${text("last_day")}T23:59:59`);
  if (Number.isNaN(end.getTime())) throwFieldError("last_day", "Choose a date.");
  if (end.getTime() <= serverNow()) throwFieldError("last_day", "This day has passed. Choose a later one.");
  return end.toISOString();
}
