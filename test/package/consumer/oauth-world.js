import { createClient } from "keyward";
import { createBackend, listen } from "keyward/server";

/** A backend on a port, with one tenant and a clock that a test can move. It closes with the test. */
export async function startKeyward(t, basePath = "") {
  let skipped = 0;
  const clock = { now: () => Date.now() + skipped };
  const backend = await createBackend({ basePath, clock, defaultTier: "enterprise" });
  const { url, close } = await listen(backend, { port: 0 });
  t.after(close);

  const issuer = url + basePath;
  const visitor = createClient({ baseUrl: issuer });
  const login = await visitor.auth.signup({ email: "owner@example.com", password: "correct horse battery" });
  const { keys } = visitor.as({ token: login.session_token });
  return {
    backend,
    issuer,
    keys,
    makeKey: (scopes, input) => keys.create({ name: "agent", scopes, ...input }),
    skipMinutes(minutes) {
      skipped += minutes * 60_000;
    },
  };
}
