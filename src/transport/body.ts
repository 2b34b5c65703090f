import type { Deadline } from "./deadline.js";

/** A short answer is taken in whole, so its connection and timer end even if nobody reads it. */
const READ_AHEAD_BYTES = 64 * 1024;
const SILENT = "Nothing more of the stream came";

let dropped: FinalizationRegistry<() => void> | undefined;
const callIt = (cancel: () => void) => cancel();

/** As `fetch` does, frees the connection of a body that nobody can read any more. Returns a hold that lets it go. */
function cancelIfDropped<Body extends object>(body: Body, cancel: () => void): Pick<WeakRef<Body>, "deref"> {
  if (!globalThis.FinalizationRegistry) return { deref: () => body };
  dropped ??= new FinalizationRegistry(callIt);
  dropped.register(body, cancel);
  return new WeakRef(body);
}

/** Gives a copy what only `fetch` can put in a `Response`. */
function dress(copy: Response, original: Response): Response {
  for (const name of ["url", "redirected", "type", "status", "statusText"] as const)
    Object.defineProperty(copy, name, { value: original[name] });
  return Object.defineProperty(copy, "clone", {
    value: () => dress(Response.prototype.clone.call(copy), original),
  });
}

/** The same answer with another body. `fetch` gives statuses and reasons that the constructor refuses. */
export function withBody(response: Response, body: BodyInit): Response {
  const { headers, status, statusText } = response;
  const init = { headers, status: Math.min(status, 599), statusText: statusText.replace(/[^ -~]/g, "") };
  return dress(new Response(body, init), response);
}

/** Gives an upload `silence` milliseconds afresh at each piece. */
export function watchUpload(body: unknown, deadline: Deadline, silence: number): ReadableStream | undefined {
  const transform: TransformerTransformCallback<unknown, unknown> = (piece, controller) => {
    deadline.limit(silence);
    controller.enqueue(piece);
  };
  return new Response(body as BodyInit).body?.pipeThrough(new TransformStream({ transform }));
}

/**
 * Hands on the body as it arrives, still under the attempt's deadline. With `silence`, that limits each
 * wait for the server in place of the whole.
 */
export function streamed(
  response: Response,
  deadline: Deadline,
  explain: (error: unknown) => unknown,
  silence?: number,
): Response {
  const reader = (response.body as ReadableStream<Uint8Array>).getReader();
  function cancel(reason?: unknown): void {
    deadline.release();
    reader.cancel(reason).catch(() => {});
  }
  const source: Omit<UnderlyingByteSource, "type"> = {
    start(controller) {
      const held = cancelIfDropped(controller, cancel);
      deadline.onStop = (reason) => {
        held.deref()?.error(reason);
        cancel(reason);
      };
    },
    async pull(controller) {
      try {
        if (silence) deadline.limit(silence, SILENT);
        deadline.hold(true);
        let { value } = await reader.read();
        while (value?.length === 0) ({ value } = await reader.read());
        if (silence) deadline.limit(Infinity);
        deadline.hold(false);
        // Copied, because a byte stream takes the buffer away from whoever wrote it.
        if (value) return controller.enqueue(new Uint8Array(value));
        controller.close();
        controller.byobRequest?.respond(0);
      } catch (error) {
        controller.error(explain(error));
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
