import axe from "axe-core";
import { expect } from "vitest";
import {
  button,
  expectCount,
  expectFocus,
  expectVisible,
  field,
  heading,
  row,
  signIn,
} from "./support/steps.js";
import { test } from "./support/test.js";
import { tour } from "./support/tour.js";
import { growTree } from "./support/tree.js";

const DESKTOP = { width: 1280, height: 800 };
/** About the narrowest at which the tables keep their columns beside the sidebar. */
const SMALL_LAPTOP = { width: 1110, height: 700 };
/** Too narrow for the columns in a wide font, though not in others. */
const NARROW_WINDOW = { width: 1060, height: 700 };
const PHONE = { width: 360, height: 740 };

async function violations(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  // Fetching style sheets is against the page's policy.
  const results = await page.evaluate(() => window.axe.run({ preload: false, resultTypes: ["violations"] }));
  return results.violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`);
}

/** The boxes that are wider than their room. */
function overflowing() {
  return [...document.querySelectorAll("html, .card, dialog, .fields")]
    .filter((box) => box.scrollWidth > box.clientWidth)
    .map((box) => box.className || box.tagName);
}

test.for([
  ["light", "desktop", DESKTOP],
  ["dark", "small laptop", SMALL_LAPTOP],
  ["dark", "narrow window", NARROW_WINDOW],
  ["light", "phone", PHONE],
])(
  "every screen passes axe and fits, in %s on a %s",
  async ([colorScheme, , size], { page, server, acme, owner }) => {
    const long = "w".repeat(200);
    const { dataset_id } = await owner.datasets.create({ name: long, description: long });
    const reach = { dataset_access_mode: "allow_list", dataset_ids: [dataset_id] };
    const { secret } = await owner.keys.create({ name: long, scopes: ["keys:write"], ...reach });
    await expect(owner.as({ apiKey: secret }).datasets.list()).rejects.toThrow();
    await owner.keys.rotate(acme.keys.search.api_key_id);
    await owner.keys.revoke(acme.keys.ingest.api_key_id);
    await owner.robots.create({ display_name: long, description: long, role: "viewer" });
    await owner.invitations.create({ email: `${long}@example.com`, role: "viewer" });
    await owner.tenant.update({ name: long });
    const { key, sessions } = await growTree(server, owner);
    await owner.keys.update(key.api_key_id, { metadata: { [long]: long } });
    for (let parent = sessions.fetcher, depth = 3; depth < 5; depth++) {
      const input = { name: long.slice(0, 100), delegable: true };
      parent = await owner.as({ token: parent.token }).sessions.create(input);
    }
    await owner.keys.update(acme.keys.search.api_key_id, { credits: { limit: 1e12, refill: "month" } });

    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(size);
    await tour(page, acme, key.api_key_id, async (name) => {
      expect.soft(await violations(page), name).toEqual([]);
      expect.soft(await page.evaluate(overflowing), name).toEqual([]);
    });
  },
);

test("a key is created and revoked by keyboard alone", async ({ page }) => {
  const { keyboard } = page;
  async function pressWith(target, key = "Enter") {
    await target.waitFor();
    const isFocused = () => target.evaluate((element) => element === document.activeElement);
    for (let tabs = 0; tabs < 60 && !(await isFocused()); tabs++) await keyboard.press("Tab");
    await expectFocus(target);
    await keyboard.press(key);
  }

  await page.goto("/console");
  await expectFocus(field(page, "Email"));
  await keyboard.type("owner@example.com");
  await keyboard.press("Tab");
  await keyboard.type("pass\n");
  await expectFocus(heading(page, "API keys"));

  await pressWith(button(page, "Create key"));
  await expectFocus(field(page, "Name"));
  await keyboard.type("typed");
  await pressWith(page.getByRole("checkbox", { name: "runs:read" }), "Space");
  await pressWith(button(page.getByRole("dialog"), "Create key"));
  await expectFocus(button(page, "Copy"));
  await keyboard.press("Escape");
  await expectFocus(button(page, "Create key"));

  await pressWith(button(page, "Revoke typed"));
  await expectFocus(button(page, "Cancel"));
  await pressWith(button(page, "Revoke key"));
  await expectCount(row(page, "typed")).toBe(0);
  await expectFocus(heading(page, "API keys"));
});

test("on a phone, the screens are behind a menu", async ({ page, acme }) => {
  await page.setViewportSize(PHONE);
  await signIn(page, acme.users.owner);
  await button(page, "Menu").click();
  await page.getByRole("link", { name: "Datasets" }).click();
  await expectVisible(row(page, "Legal"));
  expect(await page.getByRole("link", { name: "Datasets" }).isVisible()).toBe(false);
});
