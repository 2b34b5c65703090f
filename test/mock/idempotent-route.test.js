import { describe, expect, test } from "vitest";
import { reach, TRANSPORTS } from "./support.js";

/** A route that numbers its runs, and a function that posts to it. */
async function runs(transport, answer = (run) => Response.json({ run }, { status: 201 })) {
  const { mock, admin } = await reach(transport, { onError() {} });
  const bodies = [];
  mock.route("POST /v1/runs", { idempotent: true }, async (request) =>
    answer(bodies.push(await request.text())),
  );
  async function post(key, { body = "job", client = admin } = {}) {
    const headers = key ? { "idempotency-key": key } : {};
    const response = await client.fetch("/v1/runs", { method: "POST", headers, body, retries: 0 });
    const { run, code } = await response.json();
    return (
      code ?? `${response.status} run ${run}${response.headers.has("idempotent-replayed") ? " again" : ""}`
    );
  }
  return { mock, admin, bodies, post };
}

describe.for(TRANSPORTS)("%s", (transport) => {
  test("a repeat gets the first answer, even a lost one, and the handler runs once", async () => {
    const { mock, bodies, post } = await runs(transport);
    mock.faults.add({ drop: "response" });
    await expect(post("a")).rejects.toThrow();
    expect([await post("a"), await post("a")]).toEqual(["201 run 1 again", "201 run 1 again"]);
    expect(await post("a", { body: "another" })).toBe("idempotency_mismatch");
    expect([await post("b"), await post(), await post()]).toEqual(["201 run 2", "201 run 3", "201 run 4"]);
    expect(bodies).toEqual(["job", "job", "job", "job"]);
  });

  test("repeats at once wait for the first", async () => {
    const { post } = await runs(transport, async (run) => {
      await new Promise((resolve) => setTimeout(resolve, 20));
      return Response.json({ run });
    });
    const answers = await Promise.all([post("a"), post("a"), post("a")]);
    expect(answers.sort()).toEqual(["200 run 1", "200 run 1 again", "200 run 1 again"]);
  });
});

test("a failure leaves its key free", async () => {
  const { post } = await runs("in process", (run) => {
    if (run === 1) throw new Error("Broken.");
    return Response.json({ run }, { status: run === 2 ? 503 : 200 });
  });
  expect([await post("a"), await post("a"), await post("a")]).toEqual(["internal", "503 run 2", "200 run 3"]);
});

test("answers are kept for a day, and not past a reset or a restore", async () => {
  const { mock, post } = await runs("in process");
  const saved = mock.snapshot();
  await post("a");
  mock.clock.advance("23h");
  expect(await post("a")).toBe("201 run 1 again");
  mock.clock.advance("1h");
  expect(await post("a")).toBe("201 run 2");
  mock.reset();
  expect(await post("a")).toBe("201 run 3");
  mock.restore(saved);
  expect(await post("a")).toBe("201 run 4");
});

test("a key's answers are its own, survive its rotation, and end with it", async () => {
  const { mock, admin, post } = await runs("in process");
  const { search, ingest } = mock.fixtures.acme.keys;
  const as = (apiKey) => ({ client: admin.as({ apiKey }) });
  await post("a", as(search.secret));
  expect(await post("a", as(ingest.secret))).toBe("201 run 2");
  const { secret } = await admin.keys.rotate(search.api_key_id, { grace_seconds: 0 });
  expect(await post("a", as(secret))).toBe("201 run 1 again");
  await admin.keys.revoke(search.api_key_id);
  expect(await post("a", as(secret))).toBe("credential_revoked");
});

test("a form that is sent again is the same request", async () => {
  const { post } = await runs("in process");
  const body = new FormData();
  body.set("name", "job");
  expect([await post("a", { body }), await post("a", { body })]).toEqual(["201 run 1", "201 run 1 again"]);
});
