import { createClient } from "keyward";
import { test as base, expect } from "vitest";
import { launchChromium } from "./chromium.js";
import { startServer } from "./server.js";

const PATIENCE = 30_000;

/** Notes what no test may cause: a breach of the policy, a crash, an `alert`, or a request to another server. */
function watch(context, server) {
  const faults = [];
  context.on("console", (message) => {
    if (/Content.Security.Policy|Trusted/i.test(message.text())) faults.push(message.text());
  });
  context.on("weberror", (event) => faults.push(String(event.error().stack)));
  context.on("dialog", (dialog) => {
    faults.push(`A script opened a dialog: ${dialog.message()}`);
    dialog.dismiss();
  });
  context.on("request", (request) => {
    if (new URL(request.url()).port !== new URL(server.url).port) faults.push(`It loaded ${request.url()}`);
  });
  return faults;
}

/** Each test gets a server of its own and a fresh browser profile. */
export const test = base
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads what a fixture needs from this pattern
  .extend("browser", { scope: "worker" }, async ({}, { onCleanup }) => {
    const browser = await launchChromium();
    onCleanup(() => browser.close());
    return browser;
  })
  .extend("flags", [])
  .extend("server", async ({ flags }, { onCleanup }) => {
    const server = await startServer(flags);
    onCleanup(server.stop);
    return server;
  })
  .extend("acme", ({ server }) => server.fixtures.acme)
  .extend("owner", ({ server, acme }) => createClient({ baseUrl: server.url, token: acme.users.owner.token }))
  .extend("context", async ({ browser, server }, { onCleanup }) => {
    const context = await browser.newContext({
      baseURL: server.url,
      locale: "en-US",
      timezoneId: "UTC",
      reducedMotion: "reduce",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    context.setDefaultTimeout(PATIENCE);
    const faults = watch(context, server);
    onCleanup(async () => {
      // A page goes on loading after its test. Closing it would make a route that is under way throw.
      for (const page of context.pages()) await page.unrouteAll({ behavior: "ignoreErrors" });
      await context.close();
      expect(faults).toEqual([]);
    });
    return context;
  })
  .extend("page", ({ context }) => context.newPage());
