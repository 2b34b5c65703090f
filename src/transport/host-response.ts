import type { Deadline } from "./deadline.js";

/** A short answer is taken in whole, so its timer ends even if nobody reads it. */
const READ_AHEAD_BYTES = 64 * 1024;

export function rebuild(response: Response, body: BodyInit): Response {
  return Object.defineProperty(new Response(body, response), "url", { value: response.url });
}

/** Hands on the body as it arrives, still under the attempt's timeout and the caller's signal. */
export function streamed(
  response: Response,
  deadline: Deadline,
  explain: (error: unknown) => unknown,
): Response {
  const reader = (response.body as ReadableStream<Uint8Array>).getReader();
  function cancel(reason?: unknown): void {
    deadline.release();
    reader.cancel(reason).catch(() => {});
  }
  const source: UnderlyingDefaultSource<Uint8Array> = {
    start(controller) {
      deadline.onStop = (reason) => {
        controller.error(reason);
        cancel(reason);
      };
    },
    async pull(controller) {
      try {
        deadline.hold(true);
        const { value } = await reader.read();
        deadline.hold(false);
        if (value) return controller.enqueue(value);
        controller.close();
      } catch (error) {
        controller.error(explain(error));
      }
      deadline.release();
    },
    cancel,
  };
  return rebuild(
    response,
    new ReadableStream(source, { highWaterMark: READ_AHEAD_BYTES, size: (chunk) => chunk.length }),
  );
}
