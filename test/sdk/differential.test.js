// The SDK's two ways to fetch, against the platform's own: the same bytes go out, and the same answer comes back.
import { brotliCompressSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { createClient } from "keyward";
import { describe, expect, test } from "vitest";
import { serveRaw } from "./raw-server.js";

const TOKEN = "a_token_of_the_clients";
const RUNS = { seed: 20_300_101, numRuns: 150 };
const WAYS = { "client.fetch": (client) => client.fetch, "client.fetcher()": (client) => client.fetcher() };
const utf8 = (text) => new TextEncoder().encode(text);
const bytesOf = (content) => Buffer.from(content).toString("latin1");
const optional = (...values) => fc.option(fc.constantFrom(...values), { nil: undefined, freq: 2 });

function form(text) {
  const data = new FormData();
  data.append("note", text);
  data.append("file", new Blob([text], { type: "text/csv" }), "é.csv");
  return data;
}

/** Each makes a body, and says how its caller might go on using it. */
const BODIES = {
  none: () => [undefined],
  null: () => [null],
  text: (text) => [text],
  object: (text) => [{ toString: () => text }],
  blob: (text) => [new Blob([text], { type: "image/png" })],
  buffer: (text) => [utf8(text).buffer, (body) => new Uint8Array(body).fill(33)],
  "part of a buffer": (text) => [Buffer.from(`ab${text}`).subarray(2), (body) => body.fill(33)],
  view: (text) => [new DataView(utf8(`a${text}`).buffer, 1), (body) => new Uint8Array(body.buffer).fill(33)],
  query: (text) => [new URLSearchParams({ text }), (body) => body.append("late", "1")],
  form: (text) => [form(text), (body) => body.append("late", "1")],
  stream: (text) => [new Blob([text, "!"]).stream()],
  generator: (text) => [
    (async function* () {
      yield utf8(`${text}!`);
    })(),
  ],
};

const requests = fc.record({
  as: fc.constantFrom("string", "URL", "Request", "Request, then init"),
  path: fc.constantFrom(
    "/",
    "/a b/é",
    "/a%2Fb",
    "//a",
    "/a?",
    "/?q=../%zz&q=ü",
    "/a#b",
    "/a;b:c",
    "/a/.b/..c/",
  ),
  method: optional(
    "GET",
    "head",
    "post",
    "POST",
    "Put",
    "PATCH",
    "DELETE",
    "OPTIONS",
    "PROPFIND",
    "QUERY",
    "TRACE",
    "a b",
  ),
  headers: fc.array(
    fc.tuple(
      fc.constantFrom(
        "Accept",
        "content-type",
        "X-Note",
        "x-note",
        "Content-Language",
        "Cookie",
        "constructor",
        "Range",
      ),
      fc.constantFrom("", "undefined", " padded ", "a, b", "é", "text/plain;charset=latin1", "☃", "a\nb"),
    ),
    { maxLength: 3 },
  ),
  headersAs: fc.constantFrom("pairs", "record", "Headers"),
  body: fc.constantFrom("none", "none", ...Object.keys(BODIES)),
  text: fc.string({ unit: "grapheme", maxLength: 8 }),
  cache: optional("no-store", "no-cache"),
  referrer: optional("", "http://127.0.0.1/page"),
  signal: optional(null, new AbortController().signal),
});

/** Calls `send` as the case says. `more` is the header that plain `fetch` has to be given. */
function perform(send, baseUrl, { as, path, headers, headersAs, body: kind, text, ...rest }, more = []) {
  const pairs = [...headers, ...more];
  const [body, reuse] = BODIES[kind](text);
  const given = {
    pairs: () => pairs,
    record: () => Object.fromEntries(pairs),
    Headers: () => new Headers(pairs),
  };
  const init = { ...rest, headers: given[headersAs](), body, duplex: "half" };
  const url = baseUrl + path;
  const pending = {
    string: () => send(url, init),
    URL: () => send(new URL(url), init),
    Request: () => send(new Request(url, init)),
    "Request, then init": () =>
      send(new Request(url, { method: "PUT", body: "first", headers: { "x-first": "1" } }), init),
  }[as]();
  reuse?.(body);
  return pending;
}

const answers = fc.record({
  interim: optional("HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n", "HTTP/1.1 102 Processing\r\n\r\n"),
  version: fc.constantFrom("1.1", "1.1", "1.0"),
  status: fc.constantFrom(
    200,
    200,
    201,
    204,
    205,
    206,
    299,
    300,
    302,
    304,
    401,
    402,
    404,
    429,
    503,
    599,
    600,
    999,
  ),
  reason: fc.constantFrom("OK", "", "Not\tso good", "D\xe9j\xe0 vu", bytesOf("成功")),
  type: optional(
    "application/json",
    "application/problem+json; charset=utf-8",
    "text/event-stream",
    "IMAGE/PNG",
    "",
  ),
  fields: fc.subarray([
    "Set-Cookie: a=1",
    "Set-Cookie: b=2, c",
    "X-Twice: 1",
    "x-twice: 2",
    "X-Empty:",
    "X-Name: \xe9",
    "Retry-After: soon",
  ]),
  content: fc.constantFrom(
    "",
    "null",
    '{"a":1}',
    '\ufeff{"a":1}',
    '{"cut',
    "é☃",
    Buffer.from([0, 255, 128]),
    "x".repeat(200_000),
  ),
  coding: optional("gzip", "br"),
  framing: fc.constantFrom("length", "chunks", "close", "short"),
  read: fc.constantFrom("text", "json", "arrayBuffer", "blob", "clone", "own buffer"),
});

function render({ interim = "", version, status, reason, type, fields, content, coding, framing }, request) {
  const body = bytesOf({ gzip: gzipSync, br: brotliCompressSync }[coding]?.(content) ?? content);
  const chunk = (piece) => piece && `${piece.length.toString(16)};note=1\r\n${piece}\r\n`;
  const [length, framed] = {
    length: [`Content-Length: ${body.length}`, body],
    chunks: [
      "Transfer-Encoding: chunked",
      `${chunk(body.slice(0, 1))}${chunk(body.slice(1))}0\r\nX-Trailer: 1\r\n\r\n`,
    ],
    close: [undefined, body],
    short: ["Transfer-Encoding: chunked", `${chunk(body)}5\r\na`],
  }[framing];
  const hasBody = ![204, 205, 304].includes(status);
  const head = [
    ...fields,
    type !== undefined && `Content-Type: ${type}`,
    hasBody && coding && `Content-Encoding: ${coding}`,
    hasBody && length,
    "Connection: close",
  ];
  const sent = hasBody && !request.line.startsWith("HEAD") ? framed : "";
  return `${interim}HTTP/${version} ${status} ${reason}\r\n${head.filter(Boolean).join("\r\n")}\r\n\r\n${sent}`;
}

const factsOf = ({ status, statusText, ok, url, redirected, type, headers, body, bodyUsed }) => ({
  ...{ status, statusText, ok, url, redirected, type, bodyUsed },
  headers: [...headers],
  hasBody: body !== null,
});

async function intoOwnBuffer({ body }) {
  const reader = body?.getReader({ mode: "byob" });
  let text = "";
  while (reader) {
    const { done, value } = await reader.read(new Uint8Array(50_000));
    if (done) break;
    text += bytesOf(value);
  }
  return text;
}

const READS = {
  text: (response) => response.text(),
  json: (response) =>
    response.json().catch((error) => (error.name === "SyntaxError" ? "not JSON" : Promise.reject(error))),
  arrayBuffer: async (response) => bytesOf(await response.arrayBuffer()),
  blob: (response) => response.blob().then(({ type, size }) => ({ type, size })),
  async clone(response) {
    const copy = response.clone().clone();
    return [factsOf(copy), ...(await Promise.all([copy.text(), response.text()]))];
  },
  "own buffer": intoOwnBuffer,
};

/** What the server was sent and what the caller got. The two fail with their own errors, so only the fact is kept. */
async function observe({ seen }, call, read = "text") {
  seen.length = 0;
  let got = "failed";
  try {
    const response = await call();
    got = { ...factsOf(response), content: await READS[read](response) };
  } catch {}
  return { got, sent: JSON.parse(JSON.stringify(seen).replace(/formdata-undici-\d+/g, "boundary")) };
}

describe.each(Object.keys(WAYS))("%s does as fetch does", (way) => {
  const bearer = [["authorization", `Bearer ${TOKEN}`]];

  async function compare(arbitrary, answer, atLeastWorked) {
    let current;
    let worked = 0;
    const server = await serveRaw((request) => answer(current, request));
    const { baseUrl } = server;
    const ours = WAYS[way](createClient({ baseUrl, token: TOKEN, retries: 0 }));
    const property = fc.asyncProperty(arbitrary, async (given) => {
      current = given;
      const { request, read } = given;
      const plain = await observe(server, () => perform(fetch, baseUrl, request, bearer), read);
      expect(await observe(server, () => perform(ours, baseUrl, request), read)).toEqual(plain);
      if (plain.got !== "failed") worked++;
    });
    await fc.assert(property, RUNS);
    expect(worked).toBeGreaterThan(atLeastWorked);
  }

  const simple = (more) =>
    fc
      .record({
        method: fc.constantFrom("GET", "HEAD", "POST", "PUT", "DELETE"),
        as: fc.constantFrom("string", "Request"),
        ...more,
      })
      .map((request) => ({
        ...request,
        path: "/0",
        headers: [
          ["content-language", "en"],
          ["content-digest", "kept"],
        ],
        headersAs: "pairs",
        body: /P/.test(request.method) ? "text" : "none",
        text: "sent",
      }));
  const EMPTY = "Content-Length: 0\r\nConnection: close\r\n\r\n";

  test("with any request", () =>
    compare(fc.record({ request: requests }), () => `HTTP/1.1 200 OK\r\n${EMPTY}`, 40));

  test("with any answer", () =>
    compare(
      fc
        .record({ request: simple(), answer: answers })
        .map((given) => ({ ...given, read: given.answer.read })),
      ({ answer }, request) => render(answer, request),
      100,
    ));

  test("with redirects on its own origin", () => {
    const hop = fc.tuple(
      fc.constantFrom(301, 302, 303, 307, 308),
      fc.constantFrom("/a", "b/../c?d#e", bytesOf("/é"), "?"),
    );
    const cases = fc.record({
      request: simple({ redirect: optional("follow", "manual", "error") }),
      hops: fc.array(hop, { maxLength: 8 }),
    });
    function answer({ hops }, { line }) {
      const at = Number(/hop=(\d+)/.exec(line)?.[1] ?? 0);
      if (!hops[at]) return `HTTP/1.1 200 OK\r\n${EMPTY}`;
      const [status, location] = hops[at];
      return `HTTP/1.1 ${status} Moved\r\nLocation: ${location.replace(/(\?|$)/, `?hop=${at + 1}&`)}\r\n${EMPTY}`;
    }
    return compare(cases, answer, 100);
  });
});
