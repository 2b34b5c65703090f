import type { VNode } from "preact";
import type { ApiKey, KeyReview } from "../../../../src/index.js";
import { holds } from "../../state/access.js";
import { useUser } from "../../state/session.js";
import { isLive } from "../../state/status.js";
import { type Look, RowAction } from "../../ui/button.js";
import { EditKey, RotateKey } from "./key-dialogs.js";
import { ResumeKey, RevokeKey, SuspendKey } from "./stop-dialogs.js";

export function KeyActions({ apiKey, review, look }: { apiKey: ApiKey; review?: KeyReview; look?: Look }) {
  const { me } = useUser();
  if (!isLive(apiKey)) return null;
  // Nobody changes another's personal key, or a key stronger than themselves. Stopping one is always safe.
  const mayChange =
    (apiKey.user_id ?? me.user_id) === me.user_id && apiKey.scopes.every((scope) => holds(me, scope));
  const action = (label: string, opens: VNode) => (
    <RowAction subject={apiKey.name} {...{ label, opens, look }} />
  );
  return (
    <>
      {mayChange && action("Edit", <EditKey apiKey={apiKey} review={review} />)}
      {mayChange && action("Rotate", <RotateKey apiKey={apiKey} />)}
      {apiKey.suspended
        ? mayChange && action("Resume", <ResumeKey apiKey={apiKey} />)
        : action("Suspend", <SuspendKey apiKey={apiKey} />)}
      {action("Revoke", <RevokeKey apiKey={apiKey} />)}
    </>
  );
}
