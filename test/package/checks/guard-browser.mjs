// Only a real browser decides which cookies it keeps and sends.
import assert from "node:assert/strict";
import { buildSync } from "esbuild";
import { launchChromium } from "../../browser/support/chromium.js";
import { importPacked } from "../guard-package.mjs";
import { alone } from "../projects.mjs";

const account = { email: "ada@example.com", password: "correct horse battery" };

/** Runs in the page. */
async function signInAndRefresh([baseUrl, account]) {
  const { createClient } = await import("/sdk.js");
  await createClient({ baseUrl }).auth.signIn(account);
  return createClient({ baseUrl })
    .auth.resume()
    .then(
      async (client) => (await client.auth.me()).email,
      (error) => error.message,
    );
}

async function serveSite(listen) {
  const stdin = { contents: 'export * from "keyward";', resolveDir: await alone() };
  const sdk = buildSync({ stdin, bundle: true, format: "esm", write: false }).outputFiles[0].text;
  const file = (type, body) => new Response(body, { headers: { "content-type": type } });
  const fetch = ({ url }) =>
    url.endsWith("/sdk.js") ? file("text/javascript", sdk) : file("text/html", "<!doctype html>");
  return listen({ fetch }, { port: 0 });
}

export const basePathChecks = {
  async "a backend under a base path, from pages in Chromium"() {
    const [{ createClient }, { createBackend, listen }] = await importPacked("keyward", "keyward/server");
    const backend = await createBackend({
      basePath: "/auth",
      cors: () => true,
      dangerouslyWeakPasswordHashing: true,
    });
    const [site, keyward] = [await serveSite(listen), await listen(backend, { port: 0, console: true })];
    const baseUrl = `${keyward.url}/auth`;
    let browser;
    try {
      await createClient({ baseUrl }).auth.signup(account);
      browser = await launchChromium();
      async function signInFrom(url) {
        const page = await browser.newPage();
        await page.goto(url);
        return { page, result: await page.evaluate(signInAndRefresh, [baseUrl, account]) };
      }

      const sameSite = await signInFrom(site.url);
      assert.equal(sameSite.result, account.email);
      // The console finds its files and its API, and signs in from the same cookie.
      await sameSite.page.goto(`${baseUrl}/console`);
      await sameSite.page.getByText(account.email).first().waitFor();

      const { result } = await signInFrom(site.url.replace("127.0.0.1", "localhost"));
      assert.match(result, /SameSite=Strict.*another site/);
    } finally {
      await Promise.all([browser?.close(), site.close(), keyward.close()]);
    }
  },
};
