import { http } from "msw";
import { setupServer } from "msw/node";
import { createMock } from "../../../dist/mock.js";
import { handlers } from "../../../dist/msw.js";
import { check, interleave, judge, report, timed } from "../support/measure.mjs";

const mock = await createMock({ tiers: { enterprise: 1e9 } });
const url = `${mock.baseUrl}/v1/me`;
const init = { headers: { "x-api-key": mock.fixtures.acme.keys.search.secret } };
const answer = await (await mock.fetch(url, init)).json();

async function read(pending) {
  const response = await pending;
  check(response.status === 200 && (await response.json()).data.kind === "api_key", "GET /v1/me");
}

const bare = async () => Response.json(answer);
const inProcess = await interleave({
  Keyward: timed(5000, () => read(mock.fetch(new Request(url, init)))),
  "a bare Request → Response": timed(5000, () => read(bare(new Request(url, init)))),
  "mock.reset()": timed(200, () => mock.reset()),
});
report("An authenticated request in process", "µs", inProcess);
judge("times the floor", inProcess.Keyward / inProcess["a bare Request → Response"], { atMost: 2 });
judge("requests that a reset costs", inProcess["mock.reset()"] / inProcess.Keyward, { atMost: 20 });

const server = setupServer();
server.listen({ onUnhandledRequest: "error" });
function through(list) {
  const sample = timed(500, () => read(fetch(url, init)));
  return () => {
    server.resetHandlers(...list);
    return sample();
  };
}
const msw = await interleave({
  Keyward: through(handlers(mock)),
  "one bare handler": through([http.get(url, bare)]),
});
server.close();
report("The same through MSW", "µs", msw);
judge("times the floor", msw.Keyward / msw["one bare handler"], { atMost: 1.3 });
