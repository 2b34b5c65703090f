import { useRef } from "preact/hooks";
import type { ApiKey, KeyReview, PageQuery } from "../../../../src/index.js";
import { hasScope } from "../../state/access.js";
import { useNames } from "../../state/names.js";
import { replaceRoute, useRoute } from "../../state/route.js";
import { useUser } from "../../state/session.js";
import { isLive } from "../../state/status.js";
import { AddButton, SegmentedControl } from "../../ui/button.js";
import { Status } from "../../ui/cells.js";
import { Page } from "../../ui/page.js";
import { Empty } from "../../ui/states.js";
import { PagedTable } from "../../ui/table.js";
import { Findings, reviewsOf } from "./findings.js";
import { KeyPage } from "./key.js";
import { KeyActions } from "./key-actions.js";
import { AccessAndLimits, LastUse, Name } from "./key-cells.js";
import { CreateKey } from "./key-dialogs.js";
import { CreatorFilter, SearchBox } from "./key-search.js";

/** `live` is the server's default: the active and the suspended. */
const FILTERS = ["live", "suspended", "expired", "revoked", "all"] as const;

type Row = ApiKey & { review?: KeyReview };

export function Keys() {
  const { id } = useRoute();
  return id ? <KeyPage id={id} /> : <KeyList />;
}

function KeyList() {
  const { client, me } = useUser();
  const { query } = useRoute();
  const names = useNames();
  const newestId = useRef<string | undefined>(undefined);
  const status = FILTERS.find((filter) => filter === query.get("status")) ?? "live";
  const q = query.get("q") ?? "";
  const creator = query.get("created_by") ?? "";
  const isSearch = Boolean(q || creator);
  const choose = (filter: Record<string, string>) =>
    replaceRoute("keys", { ...Object.fromEntries(query), ...filter });
  const managesKeys = hasScope(me, "keys:write");

  async function load(page: PageQuery) {
    const { data, next_cursor } = await client.keys.list({
      ...page,
      status: status === "live" ? undefined : status,
      q: q || undefined,
      created_by: creator || undefined,
    });
    // The list is oldest first, so a new key would be on the last page. Show it at the top of the first.
    if (
      newestId.current &&
      !isSearch &&
      !page?.cursor &&
      !data.some(({ api_key_id }) => api_key_id === newestId.current)
    ) {
      const newest = await client.keys.get(newestId.current);
      if (status === "all" || status === newest.status || (status === "live" && isLive(newest)))
        data.unshift(newest);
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
      <div class="toolbar">
        <SegmentedControl
          label="Status"
          options={FILTERS}
          value={status}
          onChange={(next) => choose({ status: next })}
        />
        <SearchBox term={q} onSearch={(next) => choose({ q: next })} />
        {managesKeys && (
          <CreatorFilter names={names} value={creator} onChange={(id) => choose({ created_by: id })} />
        )}
      </div>
      <PagedTable<Row>
        key={`${query} ${me.role}`}
        label="API keys"
        load={load}
        idOf={(key) => key.api_key_id}
        columns={{
          Name: (key) => <Name apiKey={key} names={names} />,
          Access: (key) => <AccessAndLimits apiKey={key} names={names} />,
          Status: (key) => <Status of={key} />,
          "Last used": (key) => <LastUse apiKey={key} />,
          ...(managesKeys && { Review: (key: Row) => <Findings review={key.review} /> }),
        }}
        actions={(key) => <KeyActions apiKey={key} review={key.review} />}
        empty={<NoKeys status={status} isSearch={isSearch} />}
      />
    </Page>
  );
}

const EMPTY_HINTS: Record<string, string> = {
  suspended: "A key appears here while it is suspended.",
  expired: "A key appears here once it expires.",
  revoked: "A key appears here once it is revoked.",
};

function NoKeys({ status, isSearch }: { status: string; isSearch: boolean }) {
  const title = status === "all" ? "No keys" : `No ${status} keys`;
  return (
    <Empty icon="keys" title={isSearch ? `${title} match` : title}>
      {isSearch
        ? "Try a shorter part of its name or prefix, or another status."
        : (EMPTY_HINTS[status] ?? "Create a key to let an agent or a service call the API.")}
    </Empty>
  );
}
