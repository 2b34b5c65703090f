import type { ComponentChildren } from "preact";

interface Props {
  used: number;
  limit: number;
  children: ComponentChildren;
}

/** How much of a limit is used, as a bar beneath the words that say so. */
export function Meter({ used, limit, children }: Props) {
  const share = limit > 0 ? Math.min(1, used / limit) : 1;
  const tone = share === 1 ? "full" : share >= 0.8 ? "high" : "";
  return (
    <div class="share">
      <div>{children}</div>
      <span>{share > 0 && <i class={`used ${tone}`} style={{ width: `${100 * share}%` }} />}</span>
    </div>
  );
}
