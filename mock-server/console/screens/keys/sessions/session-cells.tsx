import type { Names } from "../../../state/names.js";
import { Stack } from "../../../ui/cells.js";
import { Meter } from "../../../ui/meter.js";
import { describeDatasets, Scopes } from "../key-cells.js";
import type { SessionNode } from "./flatten-tree.js";

/** The session's name, after the tree lines that join it to its parent. */
export function SessionName({ node }: { node: SessionNode }) {
  const { label, parentLabel, hasNextSibling, descendants, name, end_user_id, resource, id } = node;
  const note = resource ?? (name !== null && !parentLabel && end_user_id && `For ${end_user_id}`);
  return (
    <div class={descendants > 0 ? "branch forks" : "branch"}>
      {hasNextSibling.map((hasNext, level) => (
        <i key={level} class={hasNext ? "goes-on" : undefined} />
      ))}
      <div>
        <strong title={id}>{label}</strong>
        {parentLabel && <span class="unseen">, started by {parentLabel}</span>}
        {note && <small>{note}</small>}
        {name === null && (
          <small>
            <code>{id}</code>
          </small>
        )}
      </div>
    </div>
  );
}

export function SessionAccess({ node: { scopes, dataset_ids }, names }: { node: SessionNode; names: Names }) {
  return (
    <Stack note={dataset_ids && describeDatasets(dataset_ids, names)}>
      <Scopes scopes={scopes} />
    </Stack>
  );
}

export function Spent({ node: { spent, credits } }: { node: SessionNode }) {
  if (!credits) return <Stack note="No cap of its own">{spent.toLocaleString()}</Stack>;
  return (
    <Meter used={spent} limit={credits.limit}>
      {spent.toLocaleString()} <span class="muted">of {credits.limit.toLocaleString()}</span>
    </Meter>
  );
}
