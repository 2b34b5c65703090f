// @vitest-environment jsdom
import { expect, test, vi } from "vitest";
import { reach } from "./support.js";

test.for(["in process", "MSW"])(
  "%s: a call with an abort signal works, and aborting rejects it",
  async (transport) => {
    const { mock, admin } = await reach(transport);
    const controller = new AbortController();
    const { signal } = controller;
    expect((await admin.auth.me({ signal })).role).toBe("owner");

    mock.faults.add({ delay: "1h" });
    const call = admin.auth.me({ signal });
    await vi.waitUntil(() => mock.faults.list().length === 0, 30_000);
    controller.abort();
    await expect(call).rejects.toBe(signal.reason);
  },
);

test("under MSW, the page's cookie store does not carry a login from one client to another", async () => {
  const { admin } = await reach("MSW");
  await admin.as({}).auth.signIn({ email: "owner@example.com", password: "pass" });
  await expect(admin.as({}).auth.resume()).rejects.toMatchObject({ status: 401 });
});
