import { randomUUID } from "node:crypto";

/** A host with a write that honours `Idempotency-Key`, and a search. */
export function setup(mock) {
  mock.route("POST /v1/runs", { scopes: ["objects:write"], idempotent: true }, () =>
    Response.json({ id: randomUUID() }, { status: 201 }),
  );
  mock.route("POST /v1/search", { scopes: ["datasets:read"] }, () => Response.json({ hits: 3 }));
}

/**
 * A correct client on plain `fetch`, as `call(method, path, body)`. Each habit can be replaced by a bad one.
 * `credential(isFresh)` gives the secret to send, and is told when the last one got a 401.
 */
export function plainClient({ baseUrl, secret, clock }, habits = {}) {
  const {
    credential = secret,
    url = (path) => baseUrl + path,
    keyFor = (once) => once,
    attempts = 4,
    isFinal = (status, refusals) => status === 402 || status === 403 || refusals > 1,
    wait = (response, attempt) => clock.sleep(1000 * (response?.headers.get("retry-after") ?? attempt / 10)),
    fail = (response) => Promise.reject(new Error(`HTTP ${response?.status ?? "failed"}`)),
  } = habits;
  return async (method, path, body) => {
    const once = randomUUID();
    let response;
    for (let attempt = 1, refusals = 0; attempt <= attempts; attempt++) {
      const key = keyFor(once);
      const headers = {
        authorization: `Bearer ${await credential(response?.status === 401)}`,
        "content-type": "application/json",
        ...(key && { "idempotency-key": key }),
      };
      const payload = typeof body === "function" ? body() : body;
      response = await fetch(url(path), { method, headers, body: JSON.stringify(payload) }).catch(() => {});
      if (response?.ok) return response.status === 204 ? undefined : response.json();
      if (response?.status === 401) refusals++;
      if (isFinal(response?.status, refusals) || [400, 404, 409].includes(response?.status)) break;
      await wait(response, attempt);
    }
    return fail(response);
  };
}

/** A session's token, which is minted again when it is refused. */
export function sessionOf(context, scopes = ["datasets:read", "objects:write"]) {
  const asKey = plainClient(context);
  const mint = () => asKey("POST", "/v1/sessions", { user_id: "u", scopes });
  let session;
  return async (isFresh) => {
    if (isFresh || !session) session = mint();
    return (await session).token;
  };
}

/** An agent of one request. */
export function me(context) {
  return plainClient(context)("GET", "/v1/me");
}

/** What most of the agents are for. */
export async function job(call) {
  await call("GET", "/v1/datasets");
  await call("POST", "/v1/runs", { task: "index" });
  await call("POST", "/v1/runs", { task: "summarise" });
}

/** An agent that does the job with these habits. */
export function agentWith(habits = () => ({})) {
  return (context) => job(plainClient(context, habits(context)));
}

/** A report's findings, as `{ kind: [fault, …] }`. */
export function faultsByKind({ findings }) {
  const kinds = {};
  for (const { kind, fault } of findings) kinds[kind] = [...new Set([...(kinds[kind] ?? []), fault])];
  return kinds;
}

export function outcomeOf({ cases }, replay) {
  return cases.find((candidate) => candidate.replay === replay)?.outcome;
}
