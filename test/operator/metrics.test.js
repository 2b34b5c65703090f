import { expect, test } from "vitest";
import { launch, start } from "../server/command.js";
import { outcome } from "../support/world.js";

test("requests are counted by operation and code, and no label names a caller or holds their text", async () => {
  const { url, metrics_url, owner, fixtures } = await start(["--metrics-port", "0"]);
  await owner.auth.me();
  await owner.auth.me();
  await outcome(owner.keys.get("key_chosen"));
  await outcome(owner.as({ apiKey: "unknown" }).auth.me());
  await fetch(`${url}/chosen`);

  const answer = await fetch(metrics_url);
  expect(answer.headers.get("content-type")).toMatch(/^text\/plain; version=0\.0\.4/);
  const text = await answer.text();
  expect(text.match(/^keyward_requests_total.*/gm)).toEqual([
    'keyward_requests_total{operation="getMe",status="200",code="none"} 2',
    'keyward_requests_total{operation="getApiKey",status="404",code="not_found"} 1',
    'keyward_requests_total{operation="getMe",status="401",code="invalid_credential"} 1',
    'keyward_requests_total{operation="none",status="404",code="not_found"} 1',
  ]);
  expect(text).toContain('keyward_request_duration_seconds_count{operation="getMe"} 3');
  for (const hidden of [fixtures.acme.tenant_id, "login_", "chosen"]) expect(text).not.toContain(hidden);
});

test("the metrics and the API each have their own port, and both close at a signal", async () => {
  const { url, metrics_url, stop } = await start(["--metrics-port", "0"]);
  expect((await fetch(`${url}/metrics`)).status).toBe(404);
  expect((await fetch(new URL("/health", metrics_url))).status).toBe(404);
  expect(await stop()).toMatchObject({ status: 0, stderr: "" });
});

test("a person is told where the metrics are", async () => {
  const [, address] = /^Metrics: +(\S+)$/m.exec(await launch(["--metrics-port", "0"]).printed);
  expect(await (await fetch(address)).text()).toContain("keyward_build_info");
});
