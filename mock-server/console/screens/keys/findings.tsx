import type { ApiKey, Client, KeyFinding, KeyReview, Scope } from "../../../../src/index.js";
import { MAX_ITEMS } from "../../state/load.js";
import { Button } from "../../ui/button.js";
import { Badge, type Tone } from "../../ui/cells.js";

const FINDINGS: Record<KeyFinding, { label: string; tone: Tone; advice: string }> = {
  idle: { label: "Idle", tone: "warn", advice: "Not used for 90 days. Revoke it if nothing needs it." },
  rotation_due: { label: "Rotation due", tone: "warn", advice: "Its secret is over 90 days old. Rotate it." },
  powerful: { label: "Powerful", tone: "warn", advice: "It can make other keys." },
  no_expiry: {
    label: "No expiry",
    tone: "plain",
    advice: "If it leaks, it works until somebody revokes it.",
  },
  all_datasets: {
    label: "All datasets",
    tone: "plain",
    advice: "It reaches every dataset, future ones too.",
  },
  unused_scopes: { label: "Unused scopes", tone: "plain", advice: "It holds scopes that it has never used." },
};

/**
 * Loads the reviews of these keys. Keys and reviews are both listed oldest first, so it stops once all are
 * found.
 */
export async function reviewsOf(client: Client, keys: ApiKey[]): Promise<Map<string, KeyReview>> {
  const wanted = new Set(keys.filter(({ is_active }) => is_active).map(({ api_key_id }) => api_key_id));
  const reviews = new Map<string, KeyReview>();
  if (wanted.size === 0) return reviews;
  let read = 0;
  for await (const review of client.keys.review({ limit: 250 })) {
    if (wanted.has(review.api_key_id)) reviews.set(review.api_key_id, review);
    // Give up after `MAX_ITEMS`: a search can find a key so far down the list that reaching it would be slow.
    if (reviews.size === wanted.size || ++read === MAX_ITEMS) break;
  }
  return reviews;
}

export function Findings({ review }: { review: KeyReview | undefined }) {
  if (!review) return null;
  if (review.findings.length === 0) return <span class="muted">No findings</span>;
  return (
    <ul class="tags">
      {review.findings.map((finding) => (
        <li key={finding} title={FINDINGS[finding].advice}>
          <Badge tone={FINDINGS[finding].tone}>{FINDINGS[finding].label}</Badge>
        </li>
      ))}
    </ul>
  );
}

export function Advice({ review, onNarrow }: { review: KeyReview; onNarrow(scopes: Scope[]): void }) {
  const { findings, suggested_scopes } = review;
  if (findings.length === 0) return null;
  return (
    <div class="notice advice">
      <ul>
        {findings.map((finding) => (
          <li key={finding}>
            <strong>{FINDINGS[finding].label}.</strong> {FINDINGS[finding].advice}
          </li>
        ))}
      </ul>
      {findings.includes("unused_scopes") && suggested_scopes.length > 0 && (
        <Button onClick={() => onNarrow(suggested_scopes)}>Keep only the used scopes</Button>
      )}
    </div>
  );
}
