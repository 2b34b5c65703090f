import type { ApiKey } from "../../../../../src/index.js";
import { gather, LARGEST_PAGE, MAX_HELD, reload, useLoad } from "../../../state/load.js";
import type { Names } from "../../../state/names.js";
import { replaceRoute, useRoute } from "../../../state/route.js";
import { useUser } from "../../../state/session.js";
import { count } from "../../../state/text.js";
import { Button, RowAction, Segments } from "../../../ui/button.js";
import { Status, When } from "../../../ui/cells.js";
import { Confirm } from "../../../ui/dialog.js";
import { Section } from "../../../ui/page.js";
import { Empty, Loaded } from "../../../ui/states.js";
import { LocalTable } from "../../../ui/table.js";
import { type Branch, toBranches } from "./branches.js";
import { SessionAccess, SessionName, Spent } from "./session-cells.js";

function RevokeSession({ branch: { id, label, descendants } }: { branch: Branch }) {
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
    async () => toBranches(await gather(client.sessions.list({ ...LARGEST_PAGE, key_id, status }))),
    status,
  );

  return (
    <Section
      title="Sessions"
      lead="Each has no more than the one above it. What it has spent includes all beneath it."
      actions={
        <>
          {" "}
          <Segments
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
        {(branches) => (
          <>
            {branches.length === MAX_HELD && (
              <p class="notice warn">These are only the first {MAX_HELD.toLocaleString()} sessions.</p>
            )}
            <LocalTable<Branch>
              label="Sessions"
              rows={branches}
              idOf={({ id }) => id}
              columns={{
                Session: (branch) => <SessionName branch={branch} />,
                Access: (branch) => <SessionAccess branch={branch} names={names} />,
                "Credits spent": (branch) => <Spent branch={branch} />,
                Status: (branch) => <Status of={branch} />,
                "Last used": ({ last_used_at }) => <When time={last_used_at} />,
              }}
              actions={(branch) =>
                // An expired one can still be renewed.
                branch.status !== "revoked" && (
                  <RowAction
                    label="Revoke"
                    subject={`session ${branch.label}`}
                    opens={<RevokeSession branch={branch} />}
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
