import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { writeExamples } from "../pages.mjs";
import { withMsw2, withMsw3 } from "../projects.mjs";

const TIME_LIMIT = 120_000;

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return (
    process.env.CHROMIUM_PATH ??
    onPath.find(existsSync) ??
    assert.fail("Put chromium on PATH, or set CHROMIUM_PATH.")
  );
}

/** Serves an empty page, MSW's worker, and each entry as a user's bundler would build it. */
async function serveSite(folder, entries) {
  const files = new Map([
    ["/mockServiceWorker.js", readFileSync(join(folder, "node_modules/msw/lib/mockServiceWorker.js"))],
  ]);
  for (const entry of entries) {
    const options = { entryPoints: [join(folder, entry)], bundle: true, format: "esm", write: false };
    files.set(`/${entry}`, buildSync(options).outputFiles[0].text);
  }
  const server = createServer(({ url }, response) => {
    response.setHeader("content-type", files.has(url) ? "text/javascript" : "text/html");
    response.end(files.get(url) ?? "<!doctype html><title>Keyward</title>");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

async function inChromium(folder) {
  const examples = writeExamples(folder, "browser");
  const site = await serveSite(folder, ["runner.browser.js", ...examples]);
  let browser;
  // Closing the browser fails whatever is still waiting on it.
  const limit = setTimeout(() => browser?.close(), TIME_LIMIT);
  try {
    browser = await chromium.launch({ executablePath: findChromium() });
    async function load(entry) {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${site.address().port}/`);
      return page.evaluate(async (path) => (await import(path)).results, `/${entry}`);
    }

    const results = Object.entries(await load("runner.browser.js"));
    assert.deepEqual(
      results.filter(([, result]) => result !== "ok"),
      [],
    );
    assert.ok(results.length > 0, "No test ran.");
    for (const example of examples) await load(example);
    return `${results.length} tests, ${examples.length} of the manual's examples`;
  } finally {
    clearTimeout(limit);
    await browser?.close();
    site.close();
  }
}

export const browserChecks = {
  "Chromium with setupWorker, msw 2": async () => inChromium(await withMsw2()),
  "Chromium with setupWorker, msw 3": async () => inChromium(await withMsw3()),
};
