import { expect } from "vitest";
import { expectFocus, expectVisible, field, signIn } from "./support/steps.js";
import { test } from "./support/test.js";

const expectKeys = (page) => expect.poll(() => page.locator("tbody a").allInnerTexts());

test("keys are found by name, prefix, secret and maker, and a reload keeps the search", async ({
  page,
  acme,
  owner,
}) => {
  const scopes = ["runs:read"];
  const admin = owner.as({ token: acme.users.admin.token });
  const nightly = await admin.keys.create({ name: "Nightly 100% & more", scopes });
  const hourly = await owner.keys.create({ name: "hourly", kind: "service", scopes });
  const urls = [];
  page.on("request", (request) => urls.push(request.url()));
  await signIn(page, acme.users.owner);
  const find = field(page, "Find");

  await find.pressSequentially(" nIGHTly 100% &");
  await expectKeys(page).toEqual([nightly.name]);
  await expectFocus(find);
  await find.fill(`${hourly.key_prefix}…`);
  await expectKeys(page).toEqual([hourly.name]);
  await page.reload();
  await expectKeys(page).toEqual([hourly.name]);
  expect(await find.inputValue()).toBe(hourly.key_prefix);

  for (const { name, secret } of [nightly, hourly]) {
    await find.fill(secret);
    await expectKeys(page).toEqual([name]);
    expect([...urls, page.url()].join()).not.toContain(secret.slice(-12));
  }

  await field(page, "Made by").selectOption("admin@example.com");
  await expectVisible(page.getByText("No live keys match"));
  await find.fill("");
  await expectKeys(page).toEqual([nightly.name]);
});
