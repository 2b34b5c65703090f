import { createBackend } from "keyward/server";
import { expect, test, vi } from "vitest";
import { primitives } from "#crypto";

test("a flood of logins from one address leaves room for another, who is served in turn", async () => {
  // Hashes end one at a time, when the test says so.
  const running = [];
  vi.spyOn(primitives, "scrypt").mockImplementation(() => new Promise((resolve) => running.push(resolve)));
  const backend = await createBackend({ onError() {} });
  const answered = [];
  const logIn = async (clientAddress, email) => {
    const body = JSON.stringify({ email, password: "a wrong password" });
    const init = { method: "POST", headers: { "content-type": "application/json" }, body };
    const { status } = await backend.fetch(new Request("http://localhost/v1/auth/login", init), {
      clientAddress,
    });
    answered.push({ email, status });
  };

  for (let at = 0; at < 150; at++) logIn(`2001:db8::${at}`, `guess${at}@example.com`);
  await vi.waitFor(() => expect(answered).toHaveLength(48), 20_000);
  logIn("192.0.2.7", "other@example.com");
  await vi.waitFor(() => expect(answered).toHaveLength(49), 20_000);
  for (let done = 1; done <= 4; done++) {
    running.shift()(new Uint8Array(32));
    await vi.waitFor(() => expect(answered).toHaveLength(49 + done), 20_000);
  }
  expect(
    answered.slice(0, 49).every(({ email, status }) => email.startsWith("guess") && status === 503),
  ).toBe(true);
  expect(answered.at(-1)).toEqual({ email: "other@example.com", status: 401 });
});
