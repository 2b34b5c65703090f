import { BodyAlreadyRead } from "../../http/input/body-used.js";

function formOf(fields: object): URLSearchParams {
  const pairs = Object.entries(fields).flatMap(([name, values]) =>
    [values].flat().map((value) => [name, typeof value === "string" ? value : JSON.stringify(value)]),
  );
  return new URLSearchParams(pairs);
}

/** Turns a body parser's result back into a body. With no result, reading fails with `BodyAlreadyRead`. */
export function serializeParsedBody(parsed: unknown, contentType = ""): BodyInit {
  if (parsed === undefined) return new ReadableStream({ start: (body) => body.error(new BodyAlreadyRead()) });
  if (typeof parsed === "string") return parsed;
  if (parsed instanceof Uint8Array) return new Uint8Array(parsed);
  const isForm = /^application\/x-www-form-urlencoded/i.test(contentType);
  return isForm ? formOf(Object(parsed)) : JSON.stringify(parsed);
}
