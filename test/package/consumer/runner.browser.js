import { createClient } from "keyward";
import { createMock } from "keyward/mock";
import { handlers } from "keyward/msw";
import { setupWorker } from "msw/browser";
import { failure, same, testsThrough } from "./scenarios.js";

const worker = setupWorker();
await worker.start({ quiet: true });

function intercept(mock) {
  worker.use(...handlers(mock));
  return () => worker.resetHandlers();
}

const inPageOnly = {
  async "a new client resumes the login from the cookie, until a reset"() {
    const mock = await createMock();
    intercept(mock);
    const client = () => createClient({ baseUrl: mock.baseUrl });
    await client().auth.signIn({ email: "owner@example.com", password: "pass" });
    same((await (await client().auth.resume()).auth.me()).role, "owner");
    same(document.cookie, "");
    mock.reset();
    same((await failure(client().auth.resume())).code, "missing_credential");
  },

  async "a mock on the page's own origin leaves the page's files alone"() {
    const mock = await createMock({ baseUrl: location.origin });
    intercept(mock);
    same((await fetch("/v1/me")).status, 401);
    same((await fetch("/about")).headers.get("content-type"), "text/html");
  },
};

export const results = {};
for (const [name, body] of [...testsThrough(intercept), ...Object.entries(inPageOnly)]) {
  results[name] = await body().then(
    () => "ok",
    (error) => error.stack,
  );
  worker.resetHandlers();
}
