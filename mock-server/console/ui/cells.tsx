import type { ComponentChildren } from "preact";
import type { CredentialStatus } from "../../../src/index.js";
import { isLive } from "../state/status.js";
import { capitalize } from "../state/text.js";
import { formatDateTime, fromNow } from "../state/time.js";

export type Tone = "plain" | "good" | "warn" | "bad";

const STATUS_TONES: Record<CredentialStatus, Tone> = {
  active: "good",
  suspended: "bad",
  expired: "warn",
  revoked: "plain",
};

export function Badge({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }) {
  return <span class={`badge ${tone}`}>{children}</span>;
}

/** A value with a quieter line beneath it. */
export function Stack({ children, note }: { children: ComponentChildren; note?: ComponentChildren }) {
  return (
    <div>
      <div>{children}</div>
      {note && <small>{note}</small>}
    </div>
  );
}

/** A time relative to the server's, with the exact one on hover. */
export function RelativeTime({ time }: { time: string | null }) {
  if (time === null) return <span class="muted">Never</span>;
  return (
    <time dateTime={time} title={formatDateTime(time)}>
      {fromNow(time)}
    </time>
  );
}

interface Lifetime {
  status: CredentialStatus;
  expires_at: string | null;
  revoked_at?: string | null;
}

export function Status({ of: { status, expires_at, revoked_at } }: { of: Lifetime }) {
  const end = status === "revoked" ? revoked_at : expires_at;
  const note = end && (
    <span class="unbroken">
      {isLive({ status }) && "Expires "}
      <RelativeTime time={end} />
    </span>
  );
  return (
    <Stack note={note}>
      <Badge tone={STATUS_TONES[status]}>{capitalize(status)}</Badge>
    </Stack>
  );
}
