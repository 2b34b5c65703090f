import type { Deadline } from "./deadline.js";

/** A short body is buffered in full, so its connection and timer are released even if nobody reads it. */
const READ_AHEAD_BYTES = 64 * 1024;
const IDLE_MESSAGE = "Nothing more of the stream came";

let finalizers: FinalizationRegistry<() => void> | undefined;
const runCancel = (cancel: () => void) => cancel();

/**
 * Calls `cancel` when `body` is garbage collected, which frees the connection as `fetch` does. Returns a weak
 * reference to `body`.
 */
function cancelWhenCollected<Body extends object>(
  body: Body,
  cancel: () => void,
): Pick<WeakRef<Body>, "deref"> {
  if (!globalThis.FinalizationRegistry) return { deref: () => body };
  finalizers ??= new FinalizationRegistry(runCancel);
  finalizers.register(body, cancel);
  return new WeakRef(body);
}

/** Copies the fields that the `Response` constructor cannot set, and keeps them in clones. */
function copyResponseFields(copy: Response, original: Response): Response {
  for (const name of ["url", "redirected", "type", "status", "statusText"] as const)
    Object.defineProperty(copy, name, { value: original[name] });
  return Object.defineProperty(copy, "clone", {
    value: () => copyResponseFields(Response.prototype.clone.call(copy), original),
  });
}

/**
 * The same response with another body. The status and its text are sanitised, because `fetch` can return
 * values that the constructor rejects.
 */
export function withBody(response: Response, body: BodyInit): Response {
  const { headers, status, statusText } = response;
  const init = { headers, status: Math.min(status, 599), statusText: statusText.replace(/[^ -~]/g, "") };
  return copyResponseFields(new Response(body, init), response);
}

/** Restarts the idle timeout at each chunk of an upload. */
export function watchUpload(
  body: unknown,
  deadline: Deadline,
  idleTimeout: number,
): ReadableStream | undefined {
  const transform: TransformerTransformCallback<unknown, unknown> = (chunk, controller) => {
    deadline.limit(idleTimeout);
    controller.enqueue(chunk);
  };
  return new Response(body as BodyInit).body?.pipeThrough(new TransformStream({ transform }));
}

/**
 * Streams the body to the caller, still under the attempt's deadline. If `idleTimeout` is set, it limits the
 * wait for each chunk instead of the total time.
 */
export function streamResponse(
  response: Response,
  deadline: Deadline,
  toError: (error: unknown) => unknown,
  idleTimeout?: number,
): Response {
  const reader = (response.body as ReadableStream<Uint8Array>).getReader();
  function cancel(reason?: unknown): void {
    deadline.release();
    reader.cancel(reason).catch(() => {});
  }
  const source: Omit<UnderlyingByteSource, "type"> = {
    start(controller) {
      const controllerRef = cancelWhenCollected(controller, cancel);
      deadline.onStop = (reason) => {
        controllerRef.deref()?.error(reason);
        cancel(reason);
      };
    },
    async pull(controller) {
      try {
        if (idleTimeout) deadline.limit(idleTimeout, IDLE_MESSAGE);
        deadline.keepProcessAlive(true);
        let { value } = await reader.read();
        while (value?.length === 0) ({ value } = await reader.read());
        if (idleTimeout) deadline.limit(Infinity);
        deadline.keepProcessAlive(false);
        // Copied, because enqueueing on a byte stream detaches the buffer, which its producer may still use.
        if (value) return controller.enqueue(new Uint8Array(value));
        controller.close();
        controller.byobRequest?.respond(0);
      } catch (error) {
        controller.error(toError(error));
      }
      deadline.release();
    },
    cancel,
  };
  // `fetch` gives a byte stream, but older Safari cannot make one.
  const body = globalThis.ReadableByteStreamController
    ? new ReadableStream({ ...source, type: "bytes" }, { highWaterMark: READ_AHEAD_BYTES })
    : new ReadableStream(
        source as UnderlyingDefaultSource,
        new ByteLengthQueuingStrategy({ highWaterMark: READ_AHEAD_BYTES }),
      );
  return withBody(response, body);
}
