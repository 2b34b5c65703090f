import { createBackend } from "keyward/server";
import { describe, expect } from "vitest";
import { REMOTE_NAME } from "./support/chromium.js";
import {
  button,
  errorOf,
  expectCount,
  expectText,
  expectVisible,
  field,
  fill,
  goTo,
  heading,
  press,
  row,
  rows,
  signIn,
  submitSignIn,
} from "./support/steps.js";
import { test } from "./support/test.js";

describe("with the controls open", () => {
  test.override("flags", ["--now", "2030-01-01T09:00:00Z"]);

  test("the clock moves, and a key expires with it", async ({ page, acme, owner }) => {
    await owner.keys.create({ name: "brief", scopes: ["runs:read"], expires_at: "2030-01-01T10:00:00Z" });
    await signIn(page, acme.users.owner, "mock");
    await button(page, "+1 day").click();
    await expectText(page.locator(".clock time")).toMatch(/Jan 2, 2030, 9:00:00/);
    await goTo(page, "API keys");
    await button(page, "Expired").click();
    await expectText(row(page, "brief")).toMatch(/Expired\s+23 hours ago/);
  });

  test("a typed move is checked, and a long one ends the login", async ({ page, server, acme }) => {
    await signIn(page, acme.users.owner, "mock");
    await button(page, "Move…").click();
    await fill(page, { "Duration or time": "90" });
    await press(page, "Move clock");
    expect(await errorOf(field(page, "Duration or time"))).toMatch(/unit/);
    await fill(page, { "Duration or time": " 90 days " });
    await press(page, "Move clock");
    await expectVisible(page.getByText("Your login has ended."));
    expect(await server.control("clock")).toEqual({ now: "2030-04-01T09:00:00Z" });
    await submitSignIn(page, acme.users.owner);
    await expectVisible(heading(page, "Mock"));
  });

  test("the journal shows requests as they arrive", async ({ page, acme, owner }) => {
    await signIn(page, acme.users.owner, "mock");
    await rows(page, "Requests").first().waitFor();
    await expect(owner.as({ apiKey: acme.keys.search.secret }).keys.list()).rejects.toThrow();
    await expectText(rows(page, "Requests").first()).toMatch(
      /GET \/v1\/api-keys\s+403\s+insufficient_scope\s+search/,
    );

    expect(await page.getByRole("table").innerText()).not.toContain("/v1/me");
    await page.getByRole("checkbox", { name: "Include this login" }).check();
    await expectText(page.getByRole("table")).toContain("/v1/me");
  });

  test("a reset returns to the seed, and says why the login ended", async ({ page, acme, owner }) => {
    await owner.datasets.create({ name: "Scratch" });
    await signIn(page, acme.users.owner, "mock");
    await button(page, "Reset").click();
    await press(page, "Reset mock");
    await expectVisible(page.getByText("The mock is back at its seed"));
    await button(page, "acme / alice").click();
    await goTo(page, "Datasets");
    await expectCount(rows(page, "Datasets")).toBe(3);
    await expectText(page.getByRole("banner")).toContain("alice@example.com");
  });
});

describe("with a control token", () => {
  test.override("flags", ["--control-token", "open-sesame"]);

  test("the panel asks for it, and a wrong one does not end the login", async ({ page, acme }) => {
    await signIn(page, acme.users.owner, "mock");
    for (const wrong of ["not-it", "“quoted”"]) {
      await fill(page, { "Control token": wrong });
      await button(page, "Unlock").click();
      expect(await errorOf(field(page, "Control token"))).toBe("This is not the control token.");
    }
    expect(await button(page, "Reset").count()).toBe(0);
    await fill(page, { "Control token": " open-sesame " });
    await button(page, "Unlock").click();
    await button(page, "+1 hour").click();
    await expectVisible(page.getByText("Clock moved by 1 hour."));
  });
});

test("behind a proxy under another name, the panel says that the controls are closed", async ({
  page,
  server,
  acme,
}) => {
  const site = new URL(server.url.replace("http://127.0.0.1", `https://${REMOTE_NAME}`));
  // As a TLS proxy does, this passes on the Host that the browser asked for.
  await page.route(`${site.origin}/**`, async (route) => {
    const url = route.request().url().replace(site.origin, server.url);
    const headers = { ...route.request().headers(), host: site.host };
    await route.fulfill({ response: await route.fetch({ url, headers }) });
  });
  await page.goto(`${site.origin}/console#/mock`);
  await submitSignIn(page, acme.users.owner);
  await expectVisible(page.getByText("The controls are closed to this address"));
  await expectText(page.getByRole("main")).toContain("--control-token");
  expect(await page.getByRole("main").getByRole("button").count()).toBe(0);
});

test("where a real backend answers /_mock/, there is no panel", async ({ page, acme }) => {
  const backend = await createBackend({ signingKey: "0123456789abcdef".repeat(4) });
  await page.route("**/_mock/**", async (route) => {
    const response = await backend.fetch(new Request(route.request().url()));
    await route.fulfill({ status: response.status, json: await response.json() });
  });
  await signIn(page, acme.users.owner, "mock");
  await expectVisible(heading(page, "Page not found"));
  expect(await page.getByRole("link", { name: "Mock" }).count()).toBe(0);
});
