import type { ApiKey } from "../../../../../src/index.js";
import { collectItems, LARGEST_PAGE, MAX_ITEMS, reload, useLoad } from "../../../state/load.js";
import type { Names } from "../../../state/names.js";
import { replaceRoute, useRoute } from "../../../state/route.js";
import { useUser } from "../../../state/session.js";
import { count } from "../../../state/text.js";
import { Button, RowAction, SegmentedControl } from "../../../ui/button.js";
import { RelativeTime, Status } from "../../../ui/cells.js";
import { Confirm } from "../../../ui/dialog.js";
import { Section } from "../../../ui/page.js";
import { Empty, Loaded } from "../../../ui/states.js";
import { LocalTable } from "../../../ui/table.js";
import { flattenTree, type SessionNode } from "./flatten-tree.js";
import { SessionAccess, SessionName, Spent } from "./session-cells.js";

function RevokeSession({ node: { id, label, descendants } }: { node: SessionNode }) {
  const { client } = useUser();
  return (
    <Confirm
      title={`Revoke ${label}?`}
      confirm="Revoke session"
      done="Session revoked."
      action={() => client.sessions.revoke(id)}
    >
      {descendants > 0 ? `It and the ${count(descendants, "session")} beneath it stop` : "It stops"} at once,
      and cannot be renewed. The key and its other sessions carry on.
    </Confirm>
  );
}

export function SessionTree({ apiKey, names }: { apiKey: ApiKey; names: Names }) {
  const { client } = useUser();
  const key_id = apiKey.api_key_id;
  const shown = useRoute().query.get("sessions") === "all" ? "all" : "live";
  const status = shown === "all" ? "all" : "active";
  const tree = useLoad(
    async () => flattenTree(await collectItems(client.sessions.list({ ...LARGEST_PAGE, key_id, status }))),
    status,
  );

  return (
    <Section
      title="Sessions"
      lead="Each has no more than the one above it. What it has spent includes all beneath it."
      actions={
        <>
          {" "}
          <SegmentedControl
            label="Sessions to show"
            options={["live", "all"]}
            value={shown}
            onChange={(sessions) => replaceRoute(`keys/${key_id}`, { sessions })}
          />
          <Button onClick={reload}>Refresh</Button>
        </>
      }
    >
      <Loaded from={tree}>
        {(nodes) => (
          <>
            {nodes.length === MAX_ITEMS && (
              <p class="notice warn">These are only the first {MAX_ITEMS.toLocaleString()} sessions.</p>
            )}
            <LocalTable<SessionNode>
              label="Sessions"
              rows={nodes}
              idOf={({ id }) => id}
              columns={{
                Session: (node) => <SessionName node={node} />,
                Access: (node) => <SessionAccess node={node} names={names} />,
                "Credits spent": (node) => <Spent node={node} />,
                Status: (node) => <Status of={node} />,
                "Last used": ({ last_used_at }) => <RelativeTime time={last_used_at} />,
              }}
              actions={(node) =>
                // An expired session can still be renewed, so it can be revoked too.
                node.status !== "revoked" && (
                  <RowAction
                    label="Revoke"
                    subject={`session ${node.label}`}
                    opens={<RevokeSession node={node} />}
                  />
                )
              }
              empty={
                <Empty icon="robots" title={shown === "all" ? "No sessions" : "No live sessions"}>
                  A session appears here when this key delegates to a sub-agent or an end user.
                </Empty>
              }
            />
          </>
        )}
      </Loaded>
    </Section>
  );
}
