import type { ApiKey } from "../../../../src/index.js";
import type { Names } from "../../state/names.js";
import { capitalize, count } from "../../state/text.js";
import { Stack, When } from "../../ui/cells.js";
import { isInGrace } from "./key-dialogs.js";

/** Beyond this many scopes or datasets, a row gives their number. */
const MAX_LISTED = 3;

interface Props {
  apiKey: ApiKey;
  names: Names;
}

export function Name({ apiKey: { name, key_prefix, kind, user_id }, names }: Props) {
  return (
    <div>
      <strong>{name}</strong>
      <small>
        <code>{key_prefix}…</code> {kind !== "standard" && capitalize(kind)}
      </small>
      {user_id && <small>{names.get(user_id) ?? user_id}</small>}
    </div>
  );
}

function describeReach({ dataset_access_mode, dataset_ids: ids }: ApiKey, names: Names): string {
  if (dataset_access_mode === "all_available") return "Every dataset";
  if (ids.length === 0) return "No dataset";
  if (ids.length > MAX_LISTED || !ids.every((id) => names.has(id))) return count(ids.length, "dataset");
  return `Only ${ids.map((id) => names.get(id)).join(", ")}`;
}

export function Access({ apiKey, names }: Props) {
  const { scopes } = apiKey;
  const list = (
    <ul class="tags scopes">
      {scopes.map((scope) => (
        <li key={scope}>
          <code>{scope}</code>
        </li>
      ))}
    </ul>
  );
  return (
    <Stack note={describeReach(apiKey, names)}>
      {scopes.length > MAX_LISTED ? (
        <details>
          <summary>{count(scopes.length, "scope")}</summary>
          {list}
        </details>
      ) : (
        list
      )}
    </Stack>
  );
}

export function LastUse({ apiKey }: { apiKey: ApiKey }) {
  const usedAt = apiKey.previous_secret_last_used_at;
  const note = isInGrace(apiKey) && (
    <>
      Old secret{" "}
      {usedAt ? (
        <>
          used <When time={usedAt} />
        </>
      ) : (
        "unused"
      )}
      , ends <When time={apiKey.previous_secret_expires_at} />
    </>
  );
  return (
    <Stack note={note}>
      <When time={apiKey.last_used_at} />
    </Stack>
  );
}
