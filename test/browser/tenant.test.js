import { expect } from "vitest";
import {
  button,
  expectCount,
  expectText,
  expectVisible,
  field,
  fill,
  press,
  row,
  rows,
  signIn,
} from "./support/steps.js";
import { test } from "./support/test.js";

test("a dataset is created, edited and deleted", async ({ page, acme, owner }) => {
  await signIn(page, acme.users.alice, "datasets");
  await button(page, "Create dataset").click();
  await fill(page, { Name: "Tickets", Description: "From the help desk" });
  await press(page, "Create dataset");
  await expectText(row(page, "Tickets")).toContain("From the help desk");

  await button(page, "Edit Tickets").click();
  await fill(page, { Name: "Cases", Description: "" });
  await press(page, "Save changes");
  await expectVisible(row(page, "Cases"));
  expect((await owner.datasets.list().all()).at(-1)).toMatchObject({ name: "Cases", description: null });

  await button(page, "Delete Cases").click();
  await press(page, "Delete dataset");
  await expectCount(rows(page, "Datasets")).toBe(3);
});

test("renaming a dataset keeps the line breaks of its description", async ({ page, acme, owner }) => {
  const { dataset_id } = await owner.datasets.create({ name: "Notes", description: "One\nTwo" });
  await signIn(page, acme.users.owner, "datasets");
  await button(page, "Edit Notes").click();
  await fill(page, { Name: "Memos" });
  await press(page, "Save changes");
  await expectVisible(row(page, "Memos"));
  expect((await owner.datasets.get(dataset_id)).description).toBe("One\nTwo");
});

test("the tenant is renamed", async ({ page, acme }) => {
  await signIn(page, acme.users.admin, "settings");
  await fill(page, { Name: "Acme Labs" });
  await button(page, "Save name").click();
  await expectText(page.getByRole("banner")).toContain("Acme Labs");
});

test("the audit log filters by event, actor, target and period", async ({ page, server, acme, owner }) => {
  const events = rows(page, "Audit events");
  await owner.keys.revoke(acme.keys.search.api_key_id);
  await server.control("clock", { advance: "2d" });
  await owner.as({ token: acme.users.admin.token }).keys.revoke(acme.keys.ingest.api_key_id);
  await signIn(page, acme.users.owner, "audit");

  await field(page, "Event").selectOption("key.revoked");
  await expectCount(events).toBe(2);
  await field(page, "Period").selectOption("The last 24 hours");
  await page.reload();
  await expectCount(events).toBe(1);
  await expectText(events).toMatch(/admin@example\.com\s+ingest/);
  await field(page, "Actor").selectOption("owner@example.com");
  await expectVisible(page.getByText("No events match"));

  await button(page, "Clear").click();
  await button(events, "search").first().click();
  await expectCount(events).toBe(1);
  await expectText(events).toMatch(/owner@example\.com\s+search[\s\S]*2 days ago/);
});

test("usage stands beside the tier's limit", async ({ page, server }) => {
  const { owner } = server.fixtures.globex.users;
  await server.control("clock", { freeze: true });
  for (let calls = 0; calls < 12; calls++)
    await fetch(`${server.url}/v1/me`, { headers: { "x-api-key": owner.apiKey } });
  await signIn(page, owner, "usage");
  await expectText(page.locator(".facts")).toMatch(/Tier\s+Free\s+Limit\s+10 a minute[\s\S]*Refused\s+2$/);
  await expectText(row(page, "Key")).toMatch(/\s10\s+2\s+10 of 14,400/);
});
