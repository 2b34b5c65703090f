import { describe, expect } from "vitest";
import {
  button,
  errorOf,
  expectCount,
  expectFocus,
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

const SIGN_IN = "Sign in to Keyward";

test("signing up makes a tenant, with errors beside their fields", async ({ page }) => {
  await page.goto("/console");
  await page.getByRole("link", { name: "Create an account" }).click();
  await heading(page, "Create your account").waitFor();
  await fill(page, { Email: "owner@example.com", Password: "short", "Tenant name": " Initech " });
  await button(page, "Create account").click();
  expect(await errorOf(field(page, "Password"))).toBe("Password must have at least 8 characters.");
  await expectFocus(field(page, "Password"));

  await fill(page, { Password: " spaces are kept " });
  await button(page, "Create account").click();
  await expect.poll(() => errorOf(field(page, "Email"))).toMatch(/^Email already has an account/);

  await fill(page, { Email: " New@Example.org " });
  await button(page, "Create account").click();
  await expectVisible(page.getByText("No live keys"));
  await expectText(page.getByRole("banner")).toMatch(/Initech[\s\S]*new@example\.org\s+Owner/);
  await goTo(page, "Account");
  await expectCount(rows(page, "Logins")).toBe(1);

  await button(page, "Sign out").click();
  await submitSignIn(page, { email: "new@example.org", password: " spaces are kept " });
  await expectVisible(heading(page, "API keys"));
});

describe("on a server that takes only invited users", () => {
  test.override("flags", ["--no-signup"]);

  test("signing up says so", async ({ page }) => {
    await page.goto("/console#/signup");
    await fill(page, { Email: "new@example.org", Password: "a long passphrase" });
    await button(page, "Create account").click();
    await expectText(page.getByRole("alert")).toMatch(/^The invitation is required.*by invitation only/);
  });
});

test("a wrong password is reported, and a long Retry-After is not sat out", async ({ page, server }) => {
  await page.goto("/console");
  await submitSignIn(page, { email: "owner@example.com", password: "wrong" });
  await expectText(page.getByRole("alert")).toMatch(/password/i);
  expect(await field(page, "Email").inputValue()).toBe("owner@example.com");

  await server.control("faults", { operation: "createAccessToken", status: 429, retryAfter: 59 });
  await button(page, "Sign in").click();
  await expectText(page.getByRole("alert")).toContain("429");
});

test("a reload keeps the login and the screen, with no token where a script could find it", async ({
  page,
  context,
  acme,
}) => {
  await signIn(page, acme.users.owner);
  await goTo(page, "Robots");
  await page.reload();
  await expectCount(rows(page, "Robots")).toBe(2);

  const readable = await page.evaluate(async () => [
    localStorage.length,
    sessionStorage.length,
    document.cookie,
    await indexedDB.databases(),
  ]);
  expect(readable).toEqual([0, 0, "", []]);
  expect(await context.cookies()).toMatchObject([{ name: "keyward_refresh", httpOnly: true }]);
});

test("two tabs stay signed in across the expiry of their JWTs", async ({ page, context, server, acme }) => {
  await signIn(page, acme.users.owner);
  const tabs = [page, await context.newPage()];
  await tabs[1].goto("/console");
  for (const tab of tabs) await row(tab, "search").waitFor();

  for (const [screen, count] of [
    ["Robots", 2],
    ["Datasets", 3],
  ]) {
    await server.control("clock", { advance: "16m" });
    const before = (await server.control("requests")).length;
    await Promise.all(tabs.map((tab) => goTo(tab, screen)));
    for (const tab of tabs) await expectCount(rows(tab, screen)).toBe(count);

    const journal = (await server.control("requests")).slice(before);
    const refreshes = journal.filter(({ operation }) => operation === "refreshAccessToken");
    expect(journal.map(({ code }) => code)).toContain("credential_expired");
    expect(refreshes.map(({ status }) => status)).toEqual([200, 200]);
  }
});

test("signing out and in carries to the other tab, and a reload stays out", async ({
  page,
  context,
  acme,
}) => {
  await signIn(page, acme.users.owner);
  const other = await context.newPage();
  await other.goto("/console");
  await row(other, "search").waitFor();

  await button(page, "Sign out").click();
  await expectVisible(heading(other, SIGN_IN));
  await page.reload();
  await expectVisible(heading(page, SIGN_IN));
  expect(await context.cookies()).toEqual([]);

  await submitSignIn(page, acme.users.bob);
  await expectText(other.getByRole("banner")).toContain("bob@example.com");
});

test("a sign-out that the server never got is not passed off as one", async ({ page, server, acme }) => {
  await signIn(page, acme.users.owner);
  await server.control("faults", { operation: "logout", status: 503, times: "always" });
  await button(page, "Sign out").click();
  await expectVisible(page.getByText("You are still signed in."));
  await expectVisible(heading(page, "API keys"));
});

test("an outage at a reload does not look like a sign-out", async ({ page, server, acme }) => {
  await signIn(page, acme.users.owner);
  await server.control("faults", { operation: "refreshAccessToken", status: 503, times: "always" });
  await page.reload();
  await expectVisible(heading(page, "The server is not answering"));
  await server.control("faults", undefined, "DELETE");
  await button(page, "Try again").click();
  await expectVisible(row(page, "search"));
});

test("a login that has ended leads to the sign-in, and back to the same screen", async ({
  page,
  server,
  acme,
}) => {
  await signIn(page, acme.users.owner, "datasets");
  await button(page, "Create dataset").click();
  await fill(page, { Name: "Late" });
  await server.control("clock", { advance: "8d" });
  await press(page, "Create dataset");
  await expectVisible(page.getByText("Your login has ended."));
  await submitSignIn(page, acme.users.owner);
  await expectCount(rows(page, "Datasets")).toBe(3);
});

test("changing the password needs the current one, and ends the other logins", async ({
  page,
  acme,
  owner,
}) => {
  await signIn(page, acme.users.owner, "account");
  await expectCount(rows(page, "Logins")).toBe(2);
  await fill(page, { "Current password": "wrong", "New password": "a longer passphrase" });
  await button(page, "Change password").click();
  expect(await errorOf(field(page, "Current password"))).toBe("This is not your current password.");

  await fill(page, { "Current password": "pass" });
  await button(page, "Change password").click();
  await expectCount(rows(page, "Logins")).toBe(1);
  expect(await field(page, "New password").inputValue()).toBe("");
  await expect(owner.auth.me()).rejects.toMatchObject({ code: "credential_revoked" });
  await owner.auth.login({ email: "owner@example.com", password: "a longer passphrase" });
});

test("another login can be ended", async ({ page, acme, owner }) => {
  await signIn(page, acme.users.owner, "account");
  await row(page, "Login token").getByRole("button").click();
  await press(page, "End login");
  await expectCount(rows(page, "Logins")).toBe(1);
  await expect(owner.auth.me()).rejects.toMatchObject({ code: "credential_revoked" });
});
