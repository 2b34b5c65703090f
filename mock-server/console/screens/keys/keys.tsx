import { useRef } from "preact/hooks";
import type { ApiKey, KeyReview, Me, PageQuery } from "../../../../src/index.js";
import { holds } from "../../state/access.js";
import { useNames } from "../../state/names.js";
import { replaceRoute, useRoute } from "../../state/route.js";
import { useUser } from "../../state/session.js";
import { capitalize } from "../../state/text.js";
import { AddButton, Button, RowAction } from "../../ui/button.js";
import { Status } from "../../ui/cells.js";
import { Page } from "../../ui/page.js";
import { Empty } from "../../ui/states.js";
import { PagedTable } from "../../ui/table.js";
import { Findings, reviewsOf } from "./findings.js";
import { Access, LastUse, Name } from "./key-cells.js";
import { CreateKey, EditKey, RevokeKey, RotateKey } from "./key-dialogs.js";

const FILTERS = ["active", "expired", "revoked", "all"] as const;

type Row = ApiKey & { review?: KeyReview };

export function Keys() {
  const { client, me } = useUser();
  const { query } = useRoute();
  const names = useNames();
  const newestId = useRef<string | undefined>(undefined);
  const status = FILTERS.find((filter) => filter === query.get("status")) ?? "active";
  const managesKeys = holds(me, "keys:write");

  async function load(page: PageQuery) {
    const { data, next_cursor } = await client.keys.list({ ...page, status });
    // The list runs oldest first, which would hide a key just made on the last page.
    if (
      newestId.current &&
      !page?.cursor &&
      !data.some(({ api_key_id }) => api_key_id === newestId.current)
    ) {
      const newest = await client.keys.get(newestId.current);
      if (status === "all" || status === newest.status) data.unshift(newest);
    }
    const reviews = managesKeys ? await reviewsOf(client, data) : undefined;
    return { data: data.map((key): Row => ({ ...key, review: reviews?.get(key.api_key_id) })), next_cursor };
  }

  return (
    <Page
      title="API keys"
      lead={
        managesKeys
          ? "Credentials for agents and services, each limited to the scopes and datasets it needs."
          : "Your personal keys. They can do no more than your role can."
      }
      actions={
        <AddButton label="Create key" opens={<CreateKey onCreated={(id) => (newestId.current = id)} />} />
      }
    >
      <fieldset class="segments" aria-label="Status">
        {FILTERS.map((filter) => (
          <Button
            key={filter}
            look="quiet"
            aria-pressed={filter === status}
            onClick={() => replaceRoute("keys", { status: filter })}
          >
            {capitalize(filter)}
          </Button>
        ))}
      </fieldset>
      <PagedTable<Row>
        key={`${status} ${me.role}`}
        label="API keys"
        load={load}
        idOf={(key) => key.api_key_id}
        columns={{
          Name: (key) => <Name apiKey={key} names={names} />,
          Access: (key) => <Access apiKey={key} names={names} />,
          Status: (key) => <Status of={key} />,
          "Last used": (key) => <LastUse apiKey={key} />,
          ...(managesKeys && { Review: (key: Row) => <Findings review={key.review} /> }),
        }}
        actions={(key) => key.is_active && <Actions row={key} me={me} />}
        empty={
          <Empty icon="keys" title={status === "all" ? "No keys" : `No ${status} keys`}>
            {status === "expired" || status === "revoked"
              ? `A key appears here once it ${status === "expired" ? "expires" : "is revoked"}.`
              : "Create a key to let an agent or a service call the API."}
          </Empty>
        }
      />
    </Page>
  );
}

function Actions({ row, me }: { row: Row; me: Me }) {
  // Nobody changes another's personal key, or a key stronger than themselves. Revoking is always safe.
  const mayChange =
    (row.user_id ?? me.user_id) === me.user_id && row.scopes.every((scope) => holds(me, scope));
  return (
    <>
      {mayChange && (
        <RowAction label="Edit" subject={row.name} opens={<EditKey apiKey={row} review={row.review} />} />
      )}
      {mayChange && <RowAction label="Rotate" subject={row.name} opens={<RotateKey apiKey={row} />} />}
      <RowAction label="Revoke" subject={row.name} opens={<RevokeKey apiKey={row} />} />
    </>
  );
}
