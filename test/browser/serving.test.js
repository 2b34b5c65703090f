import { expect } from "vitest";
import { REMOTE_NAME } from "./support/chromium.js";
import { spawnServer } from "./support/server.js";
import { expectVisible, heading } from "./support/steps.js";
import { test } from "./support/test.js";

test("the command prints the console's address, and it opens", async ({ onTestFinished }) => {
  const { nextLine, stop } = spawnServer([]);
  onTestFinished(stop);
  await nextLine();
  const [, address] = /^Console: +(http:\/\/127\.0\.0\.1:\d+\/console)$/.exec(await nextLine());
  expect((await fetch(address)).headers.get("content-type")).toBe("text/html; charset=utf-8");
});

test.for(["/console", "/console/", "/console?from=mail"])("%s opens the sign-in", async (path, { page }) => {
  await page.goto(path);
  await expectVisible(heading(page, "Sign in to Keyward"));
});

test("every file comes with the strict policy, and stays out of the journal", async ({ server }) => {
  for (const name of ["", "console.js", "console.css", "icon.svg", "licenses.txt"]) {
    const { status, headers } = await fetch(`${server.url}/console/${name}`);
    const policy = headers.get("content-security-policy");
    expect(status).toBe(200);
    expect(policy.split("; ")).toEqual(
      expect.arrayContaining(["default-src 'none'", "frame-ancestors 'none'"]),
    );
    expect(policy).not.toMatch(/unsafe|\*|data:|https?:/);
    expect(headers.get("x-content-type-options")).toBe("nosniff");
    expect(headers.get("referrer-policy")).toBe("no-referrer");
  }
  expect(await server.control("requests")).toEqual([]);
});

test("the browser enforces the policy", async ({ browser, server, onTestFinished }) => {
  // Not the usual page, on which a breach fails the test.
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(`${server.url}/console`);
  const writeMarkup = () => document.body.insertAdjacentHTML("beforeend", "<b>markup</b>");
  await expect(page.evaluate(writeMarkup)).rejects.toThrow(/TrustedHTML/);
  await expect(page.addStyleTag({ content: "body { color: red }" })).rejects.toThrow();
});

test("nothing but the console's own files is served", async ({ server }) => {
  for (const path of [
    "/console/nope.js",
    "/console/..%2Fkeyward-server.js",
    "/console/constructor",
    "/consoles",
  ])
    expect((await fetch(server.url + path)).status, path).toBe(404);
  const posted = await fetch(`${server.url}/console`, { method: "POST" });
  expect([posted.status, posted.headers.get("allow")]).toEqual([405, "GET, HEAD"]);
  const head = await fetch(`${server.url}/console`, { method: "HEAD" });
  expect([head.status, await head.text()]).toEqual([200, ""]);
});

test("the licences of the bundled packages come with it", async ({ server }) => {
  const notices = await (await fetch(`${server.url}/console/licenses.txt`)).text();
  expect(notices).toMatch(/^preact \d.*\s+The MIT License[\s\S]*Jason Miller/m);
  expect(notices).toMatch(/^openapi-fetch \d/m);
});

test("over plain HTTP off loopback it asks for no password", async ({ page, server }) => {
  await page.goto(`${server.url.replace("127.0.0.1", REMOTE_NAME)}/console`);
  await expectVisible(heading(page, "This page needs HTTPS"));
  expect(await page.locator("input").count()).toBe(0);
});
