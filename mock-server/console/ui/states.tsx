import type { ComponentChildren } from "preact";
import { ApiError } from "../../../src/index.js";
import { messageOf } from "../state/errors.js";
import { type Loadable, reload } from "../state/load.js";
import { Button } from "./button.js";
import { Icon, type IconName } from "./icon.js";

export function Loading() {
  return (
    <div class="skeleton" role="status" aria-label="Loading">
      <i />
      <i />
      <i />
    </div>
  );
}

export function Empty({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children: ComponentChildren;
}) {
  return (
    <div class="empty">
      <Icon name={icon} />
      <strong>{title}</strong>
      <p>{children}</p>
    </div>
  );
}

export function ErrorNotice({ error, onRetry }: { error: unknown; onRetry?(): void }) {
  // Show the request id only for a 5xx, which the user may need to report to the operator.
  const requestId = error instanceof ApiError && error.status >= 500 && error.requestId;
  return (
    <div class="notice bad" role="alert">
      <Icon name="alert" />
      <p>
        {messageOf(error)}
        {requestId && <small>Request {requestId}</small>}
      </p>
      {onRetry && <Button onClick={onRetry}>Try again</Button>}
    </div>
  );
}

interface LoadedProps<Data> {
  from: Loadable<Data>;
  children(data: Data): ComponentChildren;
}

/** A skeleton, then the data. A failure appears above whatever was there. */
export function Loaded<Data>({ from: { data, error, isLoading }, children }: LoadedProps<Data>) {
  return (
    <>
      {error !== undefined && <ErrorNotice error={error} onRetry={reload} />}
      {data === undefined ? isLoading && <Loading /> : children(data)}
    </>
  );
}
