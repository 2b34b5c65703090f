import { describe, expect, test } from "vitest";
import {
  CONTRACTS,
  GUARDS,
  LEGAL,
  METADATA,
  message,
  outcome,
  RESOURCE,
  search,
  setUp,
  toolCall,
} from "./support.js";

describe.each(Object.keys(GUARDS))("%s", (guard) => {
  test("the handler is told who is calling", async () => {
    const { send, seen, key, token } = await setUp({ guard });
    await send(search());
    expect(seen[0].parsedBody).toEqual(search());
    expect(seen[0].authInfo).toEqual({
      token,
      clientId: key.api_key_id,
      scopes: ["search:query"],
      expiresAt: Date.parse("2030-01-01T00:15:00Z") / 1000,
      resource: new URL(RESOURCE),
      extra: { principal: expect.objectContaining({ kind: "session", charge_id: expect.any(String) }) },
    });
  });

  test("a request spends one of the rate budget, and only tool calls cost credits", async () => {
    const { send } = await setUp({ guard });
    const left = async (...args) => {
      const { headers } = await send(...args);
      return ["x-ratelimit-remaining", "x-credits-remaining"].map((name) => Number(headers.get(name)));
    };
    expect(await left(message("tools/list"))).toEqual([998, 100]);
    expect(await left({ jsonrpc: "2.0", method: "notifications/initialized" })).toEqual([997, 100]);
    expect(await left({ jsonrpc: "2.0", id: 1, result: {} })).toEqual([996, 100]);
    expect(await left(undefined, { method: "GET" })).toEqual([995, 100]);
    expect(await left(toolCall("ping", null))).toEqual([994, 99]);
    expect(await left({ ...toolCall("ping"), id: undefined })).toEqual([993, 98]);
    expect(await left([search(), search(), message("ping"), toolCall("crawl", { pages: 7 })])).toEqual([
      992, 81,
    ]);
  });

  test("a tool that is not listed is refused, with no challenge to get another token", async () => {
    const { send, seen, spent } = await setUp({ guard });
    for (const name of ["erase", "Ping", "ping ", "", "constructor", "__proto__"]) {
      const response = await send([toolCall("ping"), toolCall(name)]);
      expect([response.status, response.headers.get("www-authenticate")]).toEqual([403, null]);
    }
    expect([seen, await spent()]).toEqual([[], 0]);
  });

  test("one forbidden call stops its batch, and the challenge names every scope needed", async () => {
    const { send, seen, spent } = await setUp({ guard });
    const response = await send([search(), toolCall("write")]);
    expect([response.status, response.headers.get("www-authenticate")]).toEqual([
      403,
      `Bearer error="insufficient_scope", scope="search:query objects:write runs:write", resource_metadata="${METADATA}"`,
    ]);
    expect([seen, await spent()]).toEqual([[], 0]);
  });

  test("a batch is paid for whole or not at all", async () => {
    const { send, seen, spent } = await setUp({ guard });
    const crawl = (pages) => toolCall("crawl", { pages });
    expect(await outcome(send([crawl(60), crawl(60)]))).toBe("402 credits_exhausted");
    for (const pages of [-59, 0.5, "1", null, undefined, 1e12])
      expect(await outcome(send([crawl(60), crawl(pages)]))).toBe("400 invalid_request");
    expect([seen, await spent()]).toEqual([[], 0]);
  });

  test("a call must name one dataset that the caller reaches", async () => {
    const { send, seen, spent, owner, key } = await setUp({ guard });
    expect(await outcome(send(search("dset_none")))).toBe("404 not_found");
    await owner.keys.update(key.api_key_id, { dataset_access_mode: "allow_list", dataset_ids: [LEGAL] });
    expect(await outcome(send(search(CONTRACTS)))).toBe("403 dataset_denied");
    for (const body of [toolCall("search"), search([LEGAL]), search(null), [search(), search(CONTRACTS)]])
      expect(await outcome(send(body))).toBe("400 invalid_request");
    expect([seen, await spent()]).toEqual([[], 0]);
  });

  test("no token, an expired one and one for another resource get 401, and the way to a new one", async () => {
    const { send, seen, tokenFor, mock, handle, token } = await setUp({ guard });
    const bearer = (secret) => ({ headers: { authorization: `Bearer ${secret}` } });
    const answers = [
      await handle(new Request(`${RESOURCE}?access_token=${token}`)),
      await send(search(), bearer(await tokenFor("https://tools.example.com/other"))),
      await send(toolCall("erase"), bearer("st_unknown")),
      await send("{", bearer("st_unknown")),
    ];
    mock.clock.advance(15 * 60_000);
    for (const { status, headers } of [...answers, await send(undefined, { method: "DELETE" })]) {
      expect(status).toBe(401);
      expect(headers.get("www-authenticate")).toMatch(
        new RegExp(`^Bearer .*resource_metadata="${METADATA}"`),
      );
    }
    expect(seen).toEqual([]);
  });

  test("a key may be sent as it is", async () => {
    const { send, seen, key } = await setUp({ guard });
    await send(search(), { headers: { authorization: "", "x-api-key": key.secret } });
    expect(seen[0].authInfo.clientId).toBe(key.api_key_id);
    expect(seen[0].authInfo).not.toHaveProperty("expiresAt");
  });

  test.each([
    [{ scopes: ["runs:read"] }, "403 insufficient_scope"],
    [{ tenant: "tnt_other" }, "401 invalid_credential"],
  ])("%j holds for every message", async (options, refusal) => {
    const { send, seen } = await setUp({ guard, options });
    for (const body of [message("initialize"), message("resources/read"), search()])
      expect(await outcome(send(body))).toBe(refusal);
    expect(await outcome(send(undefined, { method: "GET" }))).toBe(refusal);
    expect(seen).toEqual([]);
  });
});

test("with no verdict to be had, nothing passes", async () => {
  const { send, seen, mock, errors } = await setUp({ guard: "remote" });
  mock.faults.add({ operation: "verifyCredential", status: 500 });
  expect([await outcome(send(search())), seen, errors.length]).toEqual(["503 unavailable", [], 1]);
});

test("a tool's function that throws gives 400, and onError is told", async () => {
  const tools = { search: { dataset: (args) => args.filter.dataset_id } };
  const { send, seen, errors } = await setUp({ options: { tools } });
  expect([await outcome(send(search())), seen]).toEqual(["400 invalid_request", []]);
  expect(errors[0].cause).toBeInstanceOf(TypeError);
});
