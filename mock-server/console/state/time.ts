import { DAY, HOUR, MINUTE } from "../../../src/parse/units.js";

const UNITS: [Intl.RelativeTimeFormatUnit, size: number, from: number][] = [
  ["year", 365 * DAY, 730 * DAY],
  ["month", 30.4 * DAY, 100 * DAY],
  ["day", DAY, DAY - HOUR / 2],
  ["hour", HOUR, HOUR - MINUTE / 2],
  ["minute", MINUTE, MINUTE],
];
const relative = new Intl.RelativeTimeFormat("en");

let lastTimestamp = Date.now();

/**
 * The server's time at its last response. The browser's clock is not used, because a mock's clock can jump or
 * freeze. This is never ahead of the server, so an expiry counted from it never exceeds a key policy.
 */
export function serverNow(): number {
  return lastTimestamp;
}

/** A `fetch` that records the `timestamp` in each response's envelope, which the SDK discards. */
export async function fetchTrackingServerTime(url: string, init: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  const body = await response
    .clone()
    .json()
    .catch(() => undefined);
  const timestamp = Date.parse(body?.timestamp);
  if (!Number.isNaN(timestamp)) lastTimestamp = timestamp;
  return response;
}

export function fromNow(time: string): string {
  const distance = Date.parse(time) - serverNow();
  const [unit, size] = UNITS.find(([, , from]) => Math.abs(distance) >= from) ?? [];
  if (unit && size) return relative.format(Math.round(distance / size), unit);
  return distance > 0 ? "in under a minute" : "just now";
}

export function formatDate(time: string | number): string {
  return new Date(time).toLocaleDateString(undefined, { dateStyle: "medium" });
}

export function formatDateTime(time: string | number): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "long" });
}
