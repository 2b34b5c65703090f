import { describe, expect } from "vitest";
import {
  button,
  errorOf,
  expectCount,
  expectText,
  expectVisible,
  field,
  fill,
  goTo,
  press,
  row,
  rows,
  signIn,
  takeSecret,
} from "./support/steps.js";
import { test } from "./support/test.js";

const checkbox = (page, name) => page.getByRole("checkbox", { name });
const named = async (client, name) => (await client.keys.list().all()).find((key) => key.name === name);

async function startKey(page, name, preset = "Search agent") {
  await button(page, "Create key").click();
  await fill(page, { Name: name });
  await press(page, preset);
}

test("the table shows status, last use and the review's findings", async ({ page, server, acme, owner }) => {
  await owner.as({ apiKey: acme.keys.search.secret }).datasets.list();
  await server.control("clock", { advance: "100d" });
  await signIn(page, acme.users.owner);
  await expectText(row(page, "search")).toMatch(
    /Only Legal\s+Active\s+3 months ago\s+Idle\s+Rotation due\s+No expiry/,
  );
  await expectText(row(page, "ingest")).toMatch(/Active\s+Never[\s\S]*All datasets/);
});

test("a new key has what was picked, and its secret is shown once", async ({ page, acme, owner }) => {
  await signIn(page, acme.users.owner);
  await startKey(page, "support-agent");
  await checkbox(page, "runs:read").check();
  await page.getByRole("radio", { name: "Only some" }).check();
  await checkbox(page, "Contracts").check();
  await press(page, "Create key");
  await press(page, "Copy");
  await expectVisible(page.getByText("Copied to the clipboard."));
  const secret = await takeSecret(page);

  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(secret);
  expect(await owner.as({ apiKey: secret }).auth.me()).toMatchObject({
    scopes: ["search:query", "datasets:read", "runs:read"],
    dataset_ids: ["dset_legal_002"],
  });
  await expectText(row(page, "support-agent")).toContain("Expires in 90 days");
  expect(await page.content()).not.toContain(secret);
});

test.for([
  ["Upload pipeline", ["datasets:read", "datasets:write", "objects:write"]],
  ["Billing dashboard", ["billing:read", "usage:read"]],
])("the preset %s picks its scopes", async ([preset, scopes], { page, acme, owner }) => {
  await signIn(page, acme.users.owner);
  await startKey(page, "preset", preset);
  await field(page, "Kind").selectOption("Service");
  await expectCount(checkbox(page, "admin:*")).toBe(0);
  await field(page, "Expiry").selectOption("Never");
  await press(page, "Create key");
  await takeSecret(page);
  expect(await named(owner, "preset")).toMatchObject({ scopes, kind: "service", expires_at: null });
});

test("errors sit beside their field, and nothing typed is lost", async ({ page, acme }) => {
  await signIn(page, acme.users.owner);
  await button(page, "Create key").click();
  await press(page, "Create key");
  expect(await errorOf(field(page, "Name"))).toBe("Give the key a name.");

  const scopes = page.getByRole("group", { name: "Scopes" });
  await fill(page, { Name: "root" });
  await press(page, "Create key");
  await expect.poll(() => errorOf(scopes)).toBe("Choose at least one scope.");

  await checkbox(page, "admin:*").check();
  await page.getByRole("radio", { name: "Only some" }).check();
  await press(page, "Create key");
  await expect.poll(() => errorOf(scopes)).toBe("Scopes cannot combine admin:* with an allow-list.");
  expect(await field(page, "Name").inputValue()).toBe("root");
});

describe("on a clock that is years from the browser's", () => {
  test.override("flags", ["--now", "2001-02-03T04:05:06Z"]);

  test("expiries count from the server's time", async ({ page, acme, owner }) => {
    await signIn(page, acme.users.owner);
    await startKey(page, "short");
    await field(page, "Expiry").selectOption("In 7 days (Feb 10, 2001)");
    await press(page, "Create key");
    await takeSecret(page);
    expect((await named(owner, "short")).expires_at).toBe("2001-02-10T04:05:06Z");

    await button(page, "Edit short").click();
    await field(page, "Expiry").selectOption("On a date…");
    await fill(page, { "Last day": "2001-02-02" });
    await press(page, "Save changes");
    expect(await errorOf(field(page, "Last day"))).toMatch(/has passed/);
    await fill(page, { "Last day": "2001-02-03" });
    await press(page, "Save changes");
    await expectText(row(page, "short")).toContain("Expires in 20 hours");
  });

  test("the key policy is set in Settings, and bounds the choice of expiry", async ({
    page,
    acme,
    owner,
  }) => {
    await signIn(page, acme.users.owner, "settings");
    for (const [days, error] of [
      ["1.000", /whole number/],
      ["100,000", /at most 36500/],
      ["0", /at least 1/],
    ]) {
      await fill(page, { "Longest lifetime in days": days });
      await button(page, "Save policy").click();
      await expect.poll(() => errorOf(field(page, "Longest lifetime in days"))).toMatch(error);
    }
    await fill(page, { "Longest lifetime in days": " 45 " });
    await checkbox(page, "Require an expiry").check();
    await button(page, "Save policy").click();
    await expectVisible(page.getByText("Key policy saved."));
    expect((await owner.tenant.get()).key_policy).toEqual({ require_expiry: true, max_lifetime_days: 45 });

    await goTo(page, "API keys");
    await startKey(page, "bounded");
    const options = await field(page, "Expiry").locator("option").allTextContents();
    expect(options.map((text) => text.split(" (")[0])).toEqual([
      "In 7 days",
      "In 30 days",
      "In 45 days",
      "On a date…",
    ]);
    await press(page, "Create key");
    await takeSecret(page);
    expect((await named(owner, "bounded")).expires_at).toBe("2001-03-20T04:05:06Z");
  });
});

test("an edit can narrow to the used scopes, and keeps a change made meanwhile", async ({
  page,
  acme,
  owner,
}) => {
  const { api_key_id, secret } = acme.keys.search;
  await owner.as({ apiKey: secret }).datasets.list();
  await signIn(page, acme.users.owner);
  await button(page, "Edit search").click();
  await fill(page, { Name: "reader" });
  await press(page, "Keep only the used scopes");
  await owner.keys.grant(api_key_id, "dset_legal_003");
  await press(page, "Save changes");
  await expectText(row(page, "reader")).toContain("Only Legal, Filings");
  expect(await owner.keys.get(api_key_id)).toMatchObject({ scopes: ["datasets:read"], expires_at: null });
});

test("rotating gives a new secret, and the old one its grace", async ({ page, server, acme, owner }) => {
  const old = owner.as({ apiKey: acme.keys.search.secret });
  await signIn(page, acme.users.owner);
  await button(page, "Rotate search").click();
  await page.getByRole("radio", { name: "In 1 hour" }).check();
  await press(page, "Rotate key");
  const fresh = owner.as({ apiKey: await takeSecret(page) });
  await expectText(row(page, "search")).toContain("Old secret unused, ends in 1 hour");
  await old.auth.me();

  await server.control("clock", { advance: "1h" });
  await expect(old.auth.me()).rejects.toMatchObject({ code: "credential_expired" });
  expect((await fresh.auth.me()).credential_id).toBe(acme.keys.search.api_key_id);
});

test("revoking needs a confirmation", async ({ page, acme, owner }) => {
  const agent = owner.as({ apiKey: acme.keys.search.secret });
  await signIn(page, acme.users.owner);
  await button(page, "Revoke search").click();
  await press(page, "Cancel");
  await agent.auth.me();

  await button(page, "Revoke search").click();
  await press(page, "Revoke key");
  await expectCount(row(page, "search")).toBe(0);
  await expect(agent.auth.me()).rejects.toMatchObject({ code: "credential_revoked" });
  await button(page, "Revoked").click();
  await page.reload();
  await expectText(rows(page, "API keys")).toMatch(/^search[\s\S]*Revoked/);
  expect(await row(page, "search").getByRole("button").count()).toBe(0);
});

test("a key named like markup stays text everywhere", async ({ page, acme, owner }) => {
  const name = "<img src=x onerror=alert(1)>";
  async function expectOnlyText(scope) {
    await expectText(scope).toContain(name);
    expect(await page.locator('img[src="x"]').count()).toBe(0);
  }
  await signIn(page, acme.users.owner);
  await startKey(page, name);
  await press(page, "Create key");
  await expectOnlyText(page.getByRole("dialog"));
  await owner.as({ apiKey: await takeSecret(page) }).auth.me();
  for (const action of ["Edit", "Rotate", "Revoke"]) {
    await button(page, `${action} ${name}`).click();
    await expectOnlyText(page.getByRole("dialog"));
    await page.keyboard.press("Escape");
  }
  for (const screen of ["Usage", "Audit log", "Mock", "API keys"]) {
    await goTo(page, screen);
    await expectOnlyText(page.getByRole("table"));
  }
});
