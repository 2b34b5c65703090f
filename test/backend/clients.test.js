import { createBackend } from "keyward/server";
import { expect, test } from "vitest";

function logIn(backend, clientAddress, email = "nobody@example.com") {
  const body = JSON.stringify({ email, password: "a wrong password" });
  const init = { method: "POST", headers: { "content-type": "application/json" }, body };
  return backend
    .fetch(new Request("http://localhost/v1/auth/login", init), { clientAddress })
    .then(({ status }) => status);
}

test.each([
  ["2001:db8:0:1::1", "2001:db8:0:1::2", 429],
  ["2001:db8:0:1::1", "[2001:0DB8:0000:0001:ffff:1:2:3]:443", 429],
  ["2001:db8::1", "2001:db8:0:0:1::", 429],
  ["fe80::1%eth0", "fe80::2%eth1", 429],
  ["192.0.2.1", "::ffff:192.0.2.1", 429],
  ["192.0.2.1:1000", "192.0.2.1:1001", 429],
  ["2001:db8:0:1::1", "2001:db8:0:2::1", 401],
  ["::ffff:192.0.2.1", "::ffff:192.0.2.2", 401],
  ["64:ff9b::192.0.2.1", "64:ff9b::192.0.2.2", 401],
])("after ten wrong passwords from %s, one from %s gets %i", async (first, second, status) => {
  const backend = await createBackend({ dangerouslyWeakPasswordHashing: true });
  for (let tries = 0; tries < 10; tries++) await logIn(backend, first);
  expect(await logIn(backend, second)).toBe(status);
});
