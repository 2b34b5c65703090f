import { expect } from "vitest";
import {
  button,
  expectCount,
  expectText,
  expectVisible,
  fill,
  press,
  row,
  rows,
  signIn,
  takeSecret,
} from "./support/steps.js";
import { test } from "./support/test.js";

test("keys page, with findings on each page and a new key in sight", async ({ page, acme, owner }) => {
  const existing = (await owner.keys.list().all()).length;
  for (let number = existing + 1; number <= 51; number++)
    await owner.keys.create({ name: `key ${number}`, scopes: ["runs:read"] });
  await signIn(page, acme.users.owner);
  await expectCount(rows(page, "API keys")).toBe(25);
  await button(page, "Next").click();
  await expectText(row(page, "key 26")).toContain("No expiry");
  await button(page, "Next").click();
  await expectCount(rows(page, "API keys")).toBe(1);

  await button(page, "Revoke key 51").click();
  await press(page, "Revoke key");
  await expectVisible(row(page, "key 50"));
  await button(page, "Previous").click();
  await expectVisible(row(page, "search"));

  await button(page, "Create key").click();
  await fill(page, { Name: "newest" });
  await press(page, "Search agent");
  await press(page, "Create key");
  await takeSecret(page);
  await expectText(rows(page, "API keys").first()).toMatch(/^newest/);
});

test("among many datasets, a choice that is out of sight is kept", async ({ page, acme, owner }) => {
  for (let number = 1; number <= 110; number++) await owner.datasets.create({ name: `Archive ${number}` });
  await signIn(page, acme.users.owner);
  await button(page, "Edit search").click();
  await expectVisible(page.getByText("Showing the first 100"));
  await page.getByLabel("Filter datasets").fill(" ARCHIVE 110");
  await page.getByRole("checkbox", { name: "Archive 110" }).check();
  await press(page, "Save changes");
  await expectText(row(page, "search")).toContain("Only Legal, Archive 110");
});

test("a list shows that it is loading, then its failure, then recovers", async ({ page, server, acme }) => {
  const held = [];
  await page.route("**/v1/datasets*", (route) => held.push(route));
  await server.control("faults", { operation: "listDatasets", status: 503, times: "always" });
  await signIn(page, acme.users.owner, "datasets");
  await expectVisible(page.getByRole("status", { name: "Loading" }));
  await expect.poll(() => held.length).toBe(1);

  await page.route("**/v1/datasets*", (route) => route.continue());
  await held[0].continue();
  await expectText(page.getByRole("alert")).toMatch(/503[\s\S]*Request req_/);
  await server.control("faults", undefined, "DELETE");
  await button(page, "Try again").click();
  await expectCount(rows(page, "Datasets")).toBe(3);
  expect(await page.getByRole("alert").count()).toBe(0);
});

test("a double click and a lost answer still make one key, whose secret works", async ({
  page,
  server,
  acme,
  owner,
}) => {
  await signIn(page, acme.users.owner);
  await button(page, "Create key").click();
  await fill(page, { Name: "once" });
  await press(page, "Search agent");
  await server.control("faults", { operation: "createApiKey", drop: "response" });
  await button(page.getByRole("dialog"), "Create key").evaluate((submit) => {
    submit.click();
    submit.click();
  });
  const { credential_id } = await owner.as({ apiKey: await takeSecret(page) }).auth.me();
  const made = (await owner.keys.list().all()).filter(({ name }) => name === "once");
  expect(made).toMatchObject([{ api_key_id: credential_id }]);
});

test("a secret is shown even if its form was closed before the answer came", async ({
  page,
  acme,
  owner,
}) => {
  const held = [];
  await page.route("**/rotate", (route) => held.push(route));
  await signIn(page, acme.users.owner);
  await button(page, "Rotate search").click();
  await press(page, "Rotate key");
  await expect.poll(() => held.length).toBe(1);
  await page.keyboard.press("Escape");
  await expectCount(page.getByRole("dialog")).toBe(0);
  await held[0].continue();
  const { credential_id } = await owner.as({ apiKey: await takeSecret(page) }).auth.me();
  expect(credential_id).toBe(acme.keys.search.api_key_id);
});
