import type { ApiKey } from "../../../../src/index.js";
import { useLoad } from "../../state/load.js";
import { type Names, useNames } from "../../state/names.js";
import { linkTo } from "../../state/route.js";
import { useUser } from "../../state/session.js";
import { RelativeTime, Stack, Status } from "../../ui/cells.js";
import { Facts, Page } from "../../ui/page.js";
import { Loaded } from "../../ui/states.js";
import { KeyActions } from "./key-actions.js";
import { Access, CreditsUsed, LastUse } from "./key-cells.js";
import { SessionTree } from "./sessions/session-tree.js";

function Summary({ apiKey, names }: { apiKey: ApiKey; names: Names }) {
  const { credits, requests_per_minute: rate, metadata } = apiKey;
  const refill = credits?.resets_at && (
    <>
      Refills <RelativeTime time={credits.resets_at} />
    </>
  );
  const entries = Object.entries(metadata).map(([name, value]) => (
    <div key={name}>
      <span class="muted">{name}</span> {value}
    </div>
  ));
  return (
    <Facts
      quiet
      facts={{
        Status: <Status of={apiKey} />,
        Credits: credits ? (
          <Stack note={refill}>
            <CreditsUsed credits={credits} />
          </Stack>
        ) : (
          "No limit"
        ),
        "Rate limit": rate === null ? "The tier's" : `${rate.toLocaleString()} a minute`,
        Access: <Access apiKey={apiKey} names={names} />,
        "Last used": <LastUse apiKey={apiKey} />,
        ...(entries.length > 0 && { Metadata: entries }),
      }}
    />
  );
}

function KeySubtitle({
  apiKey: { key_prefix, api_key_id, created_at, created_by },
  names,
}: {
  apiKey: ApiKey;
  names: Names;
}) {
  return (
    <>
      <code>{key_prefix}…</code> · <code>{api_key_id}</code> · Made <RelativeTime time={created_at} />
      {created_by && (
        <>
          {" by "}
          <a href={linkTo("keys", { created_by })}>{names.get(created_by) ?? created_by}</a>
        </>
      )}
    </>
  );
}

export function KeyPage({ id }: { id: string }) {
  const { client } = useUser();
  const names = useNames();
  const key = useLoad(() => client.keys.get(id));
  return (
    <Page
      parent={<a href="#/keys">API keys</a>}
      title={key.data?.name ?? "Key"}
      lead={key.data && <KeySubtitle apiKey={key.data} names={names} />}
      actions={key.data && <KeyActions apiKey={key.data} variant="plain" />}
    >
      <Loaded from={key}>
        {(apiKey) => (
          <>
            <Summary apiKey={apiKey} names={names} />
            <SessionTree apiKey={apiKey} names={names} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
