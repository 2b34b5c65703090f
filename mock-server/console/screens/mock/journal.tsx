import { useState } from "preact/hooks";
import type { JournalEntry } from "../../../mock/journal.js";
import { BASE_URL } from "../../state/address.js";
import { useNames } from "../../state/names.js";
import { useUser } from "../../state/session.js";
import { Button } from "../../ui/button.js";
import { Badge, type Tone } from "../../ui/cells.js";
import { Choice } from "../../ui/fields.js";
import { Section } from "../../ui/page.js";
import { Empty, Loaded } from "../../ui/states.js";
import { LocalTable } from "../../ui/table.js";
import { usePoll } from "./poll.js";

function toneOf({ status, dropped }: JournalEntry): Tone {
  if (dropped || status === null || status >= 500) return "bad";
  return status >= 400 ? "warn" : "good";
}

export function Journal() {
  const { me } = useUser();
  const names = useNames();
  const [isPaused, setPaused] = useState(false);
  const [showsOwn, setShowsOwn] = useState(false);
  const journal = usePoll<JournalEntry[]>("requests", isPaused);
  const actions = (
    <>
      <Choice label="Include this login" checked={showsOwn} onChange={setShowsOwn} />
      <Button onClick={() => setPaused(!isPaused)}>{isPaused ? "Resume" : "Pause"}</Button>
    </>
  );
  return (
    <Section
      title="Request journal"
      lead="The last 1,000 requests, newest first, as they arrive."
      actions={actions}
    >
      <Loaded from={journal}>
        {(entries) => (
          <LocalTable<JournalEntry>
            label="Requests"
            rows={entries.filter((entry) => showsOwn || entry.credential_id !== me.credential_id).reverse()}
            idOf={(entry) => entry.request_id}
            columns={{
              Request: ({ method, path }) => (
                <code>
                  <strong>{method}</strong> {path}
                </code>
              ),
              Answer: (entry) => (
                <div>
                  <Badge tone={toneOf(entry)}>{entry.status ?? "None"}</Badge>{" "}
                  <code class="muted">{entry.dropped ? `${entry.dropped} dropped` : entry.code}</code>
                </div>
              ),
              Credential: ({ credential_id: id }) =>
                id ? (names.get(id) ?? <code>{id}</code>) : <span class="muted">None</span>,
              Id: ({ request_id }) => <code class="muted">{request_id}</code>,
            }}
            empty={
              <Empty icon="mock" title="No requests yet">
                Point your program at <code>{BASE_URL}</code>, and its requests appear here.
              </Empty>
            }
          />
        )}
      </Loaded>
    </Section>
  );
}
