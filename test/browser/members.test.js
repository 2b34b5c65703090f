import { expect } from "vitest";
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
  takeSecret,
} from "./support/steps.js";
import { test } from "./support/test.js";

async function invite(page, email, role) {
  await button(page, "Invite member").click();
  await fill(page, { Email: email });
  await page.getByRole("radio", { name: new RegExp(`^${role}`) }).check();
  await press(page, "Create invitation");
}

async function accept(page, link) {
  await page.goto(link);
  await fill(page, { Password: "a long passphrase" });
  await button(page, "Accept invitation").click();
}

test("an invitation's link carries its token in the fragment, and works once", async ({ page, acme }) => {
  await signIn(page, acme.users.owner, "members");
  await invite(page, "new+tag@example.com", "Editor");
  const link = await takeSecret(page);
  expect(link).toMatch(/\/console#\/join\?token=[^&]+&email=/);
  await expectText(rows(page, "Invitations")).toMatch(/new\+tag@example\.com\s+Editor\s+in 7 days/);

  await accept(page, link);
  await expectText(page.getByRole("banner")).toMatch(/Acme[\s\S]*new\+tag@example\.com\s+Editor/);
  expect(new URL(page.url()).hash).toBe("#/keys");

  await button(page, "Sign out").click();
  await heading(page, "Sign in to Keyward").waitFor();
  await accept(page, link);
  await expectText(page.getByRole("alert")).toMatch(/^The invitation is already used/);
});

test("an invitation can be withdrawn, and a member cannot be invited", async ({ page, acme }) => {
  await signIn(page, acme.users.owner, "members");
  await invite(page, "alice@example.com", "Viewer");
  expect(await errorOf(field(page, "Email"))).toMatch(/already belongs to a member/);
  await fill(page, { Email: "new@example.com" });
  await press(page, "Create invitation");
  const link = await takeSecret(page);

  await button(page, "Withdraw new@example.com").click();
  await press(page, "Withdraw invitation");
  await expectVisible(page.getByText("No open invitations"));
  await accept(page, link);
  await expectText(page.getByRole("alert")).toMatch(/^The invitation is revoked/);
  await page.goto("/console#/join");
  await expectVisible(heading(page, "This link is not whole"));
});

test("a member's role is changed, and the member removed, but never the owner", async ({
  page,
  acme,
  owner,
}) => {
  const bob = owner.as({ token: acme.users.bob.token });
  await signIn(page, acme.users.admin, "members");
  await button(page, "Change role of bob@example.com").click();
  await page.getByRole("radio", { name: "Editor" }).check();
  await press(page, "Change role");
  await expectText(row(page, "bob@example.com")).toContain("Editor");
  expect((await bob.auth.me()).role).toBe("editor");

  await button(page, "Remove bob@example.com").click();
  await press(page, "Remove member");
  await expectCount(row(page, "bob@example.com")).toBe(0);
  await expect(bob.auth.me()).rejects.toMatchObject({ status: 401 });
  await expectText(row(page, "owner@example.com")).not.toMatch(/Remove|Change role/);
});

test("a robot gets tokens, shown by suffix and state, and is removed", async ({ page, acme, owner }) => {
  await signIn(page, acme.users.owner, "robots");
  await button(page, "Create robot").click();
  await press(page, "Create robot");
  expect(await errorOf(field(page, "Name"))).toMatch(/^Name must not be/);
  await fill(page, { Name: "Reporter", Description: "Writes the weekly report" });
  await page.getByRole("radio", { name: "Member" }).check();
  await press(page, "Create robot");
  await expectVisible(page.getByText("No tokens"));

  const tokens = [];
  for (const name of ["old", "new"]) {
    await button(page, "Create token").click();
    await fill(page, { Name: name });
    await press(page, "Create token");
    tokens.push(await takeSecret(page));
  }
  const [old, fresh] = tokens.map((token) => owner.as({ token }));
  await button(page, "Revoke old").click();
  await press(page, "Revoke token");
  await expectVisible(page.getByText("Token revoked."));
  await page.reload();
  await expectText(row(page, "old")).toMatch(new RegExp(`…${tokens[0].slice(-4)}\\s+Revoked`));
  await expectText(row(page, "new")).toMatch(new RegExp(`…${tokens[1].slice(-4)}\\s+Active`));
  await expect(old.auth.me()).rejects.toMatchObject({ code: "credential_revoked" });
  expect(await fresh.auth.me()).toMatchObject({ role: "member", display_name: "Reporter" });

  await goTo(page, "Robots");
  await expectText(row(page, "Reporter")).toMatch(new RegExp(`Member\\s+…${tokens[1].slice(-4)}\\s`));
  await page.getByRole("link", { name: "Manage tokens of Reporter" }).click();
  await button(page, "Remove").click();
  await press(page, "Remove robot");
  await expectCount(rows(page, "Robots")).toBe(2);
  await expect(fresh.auth.me()).rejects.toMatchObject({ status: 401 });
});
