import type { VNode } from "preact";
import type { ApiKey, KeyReview } from "../../../../src/index.js";
import { hasScope } from "../../state/access.js";
import { useUser } from "../../state/session.js";
import { isLive } from "../../state/status.js";
import { type ButtonVariant, RowAction } from "../../ui/button.js";
import { EditKey, RotateKey } from "./key-dialogs.js";
import { ResumeKey, RevokeKey, SuspendKey } from "./status-dialogs.js";

export function KeyActions({
  apiKey,
  review,
  variant,
}: {
  apiKey: ApiKey;
  review?: KeyReview;
  variant?: ButtonVariant;
}) {
  const { me } = useUser();
  if (!isLive(apiKey)) return null;
  // A user cannot change someone else's personal key, or a key with scopes that they lack. They can still
  // suspend or revoke it.
  const mayChange =
    (apiKey.user_id ?? me.user_id) === me.user_id && apiKey.scopes.every((scope) => hasScope(me, scope));
  const action = (label: string, opens: VNode) => (
    <RowAction subject={apiKey.name} {...{ label, opens, variant }} />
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
