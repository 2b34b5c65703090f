import { expect, test } from "vitest";
import { outcome, PASSWORD } from "../../support/world.js";
import { SIGNING_KEY } from "../support/backend.js";
import { A_KEY } from "../support/servers.js";
import { linesOf, openDesk, resultOf } from "./support.js";

test("every line is revoked as it was pasted, past one that is unknown, and no secret is printed", async () => {
  const { run, addTenant, backend } = await openDesk();
  const { api } = await addTenant();
  const pastes = ["%s", '  "%s",', "Authorization: Bearer %s", "export API_KEY='%s'", '"apiKey": "%s"'];
  const keys = await Promise.all(pastes.map(() => api.keys.create(A_KEY)));
  const spared = await api.keys.create(A_KEY);
  const lines = ["", "hunter2", ...keys.map(({ secret }, at) => pastes[at].replace("%s", secret))];

  const { code, stdout, stderr } = await run(
    ["revoke-secret"],
    Buffer.from(`\uFEFF${lines.join("\r\n")}`, "utf16le"),
  );
  expect([code, stderr]).toEqual([
    1,
    "error: The secret on line 2 is not known here. Check that it is whole.\n",
  ]);
  expect(linesOf(stdout)).toEqual(keys.map(({ api_key_id }) => `${api_key_id} is revoked.`));
  for (const { secret } of keys) expect((await backend.verify(secret)).code).toBe("credential_revoked");
  expect((await backend.verify(spared.secret)).valid).toBe(true);
});

test("every secret in a sentence or a URL is revoked, and one that is not known is reported beside them", async () => {
  const { run, addTenant, backend } = await openDesk();
  const { api } = await addTenant();
  const keys = await Promise.all(
    [1, 2, 3, 4].map(() => api.keys.create({ name: "leaked", scopes: ["runs:read"] })),
  );
  const [a, b, c, d] = keys.map(({ secret }) => secret);
  expect(
    (await run(["revoke-secret"], `Leaked: ${a} and ${b}.\n(https://api.test/x?key=${c}&y=1)`)).code,
  ).toBe(0);
  expect(await run(["revoke-secret"], `${d} and ${a.slice(0, -2)}`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Another secret on line 1 is not known"),
  });
  for (const { secret } of keys) expect((await backend.verify(secret)).code).toBe("credential_revoked");
});

test("an access token needs the signing key, and says so", async () => {
  const { run, addTenant, client, backend } = await openDesk();
  const answer = await backend.fetch("http://localhost/v1/auth/token", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ email: (await addTenant()).email, password: PASSWORD }),
  });
  const token = (await answer.json()).data.access_token;

  expect((await run(["revoke-secret"], token)).stderr).toContain("needs KEYWARD_SIGNING_KEY");
  expect(
    resultOf(await run(["revoke-secret", "--json"], token, { KEYWARD_SIGNING_KEY: SIGNING_KEY })),
  ).toEqual([{ line: 1, revoked: [expect.stringMatching(/^login_/)] }]);
  expect(await outcome(client({ token }).auth.me())).toBe("401 credential_revoked");
});

test("a secret is never taken as an argument, nor repeated, and empty input is an error", async () => {
  const { run } = await openDesk();
  expect(await run(["revoke-secret", "hunter2"])).toMatchObject({
    code: 1,
    stderr: expect.not.stringContaining("hunter2"),
  });
  expect(await run(["revoke-secret"], "\n")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("it is empty"),
  });
});
