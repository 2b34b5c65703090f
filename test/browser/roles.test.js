import { expect } from "vitest";
import {
  button,
  expectCount,
  expectText,
  expectVisible,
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

const FOR_EVERYONE = ["API keys", "Datasets", "Usage", "Account", "Mock"];
const FOR_ADMINS = [
  "API keys",
  "Robots",
  "Members",
  "Datasets",
  "Usage",
  "Audit log",
  "Settings",
  "Account",
  "Mock",
];

const screens = (page) => page.getByRole("navigation", { name: "Screens" }).getByRole("link").allInnerTexts();

async function setRole(owner, { user_id }, role) {
  const { membership_id } = (await owner.members.list().all()).find((member) => member.user_id === user_id);
  await owner.members.update(membership_id, { role });
}

test.for([
  ["viewer", FOR_EVERYONE],
  ["member", FOR_EVERYONE],
  ["editor", FOR_EVERYONE],
  ["admin", FOR_ADMINS],
])(
  "the role %s is offered only screens that the server allows",
  async ([role, offered], { page, server, acme, owner }) => {
    await setRole(owner, acme.users.bob, role);
    await signIn(page, acme.users.bob);
    await expect.poll(() => screens(page)).toEqual(offered);
    for (const screen of offered) {
      await goTo(page, screen);
      await expectCount(page.getByRole("status", { name: "Loading" })).toBe(0);
      if (screen === "Datasets")
        expect(await button(page, "Create dataset").isVisible()).toBe(role !== "viewer");
    }
    expect((await server.control("requests")).filter(({ status }) => status === 403)).toEqual([]);
  },
);

test("a viewer manages personal keys, with only a viewer's scopes and no review", async ({
  page,
  acme,
  owner,
}) => {
  await signIn(page, acme.users.bob);
  await expectCount(rows(page, "API keys")).toBe(1);
  expect(await page.getByRole("columnheader").allTextContents()).not.toContain("Review");

  await button(page, "Create key").click();
  await fill(page, { Name: "laptop" });
  expect(await page.getByRole("dialog").innerText()).not.toMatch(
    /:write|Kind|Upload pipeline|Billing dashboard/,
  );
  await press(page, "Search agent");
  await press(page, "Create key");
  const key = owner.as({ apiKey: await takeSecret(page) });
  expect((await key.auth.me()).user_id).toBe(acme.users.bob.user_id);

  await button(page, "Revoke laptop").click();
  await press(page, "Revoke key");
  await expectCount(rows(page, "API keys")).toBe(1);
});

test("a stronger key, or another's personal key, can only be suspended or revoked", async ({
  page,
  acme,
  owner,
}) => {
  await owner.keys.create({ name: "root", scopes: ["admin:*"] });
  await owner.keys.create({ name: "laptop", kind: "personal", scopes: ["runs:read"] });
  await signIn(page, acme.users.admin);
  const actions = (name) => expect.poll(() => row(page, name).getByRole("button").allInnerTexts());
  await actions("search").toEqual(["Edit", "Rotate", "Suspend", "Revoke"]);
  await actions("root").toEqual(["Suspend", "Revoke"]);
  await actions("laptop").toEqual(["Suspend", "Revoke"]);
});

test("a demotion takes the admin's screens away, and so does a typed address", async ({
  page,
  acme,
  owner,
}) => {
  await signIn(page, acme.users.admin);
  await row(page, "search").waitFor();
  await setRole(owner, acme.users.admin, "viewer");
  await page.getByRole("link", { name: "Members" }).click();
  await expectVisible(heading(page, "For admins only"));
  await expect.poll(() => screens(page)).toEqual(FOR_EVERYONE);

  await page.goto("/console#/nowhere");
  await expectText(page.getByRole("heading", { level: 1 })).toBe("Page not found");
});
