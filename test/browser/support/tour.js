import { button, expectCount, field, fill, press, signIn } from "./steps.js";

const SCREENS = ["keys", "robots", "datasets", "usage", "audit", "settings", "account", "mock", "nowhere"];

/** Visits every screen and every kind of dialog, and calls `look` with a name once each has settled. */
export async function tour(page, acme, budgetedKeyId, look) {
  async function settled(name) {
    await page.locator("h1").waitFor();
    await expectCount(page.locator('[aria-label="Loading"], [aria-busy="true"]')).toBe(0);
    await look(name);
  }
  async function visit(route, name = route) {
    await page.goto(`/console#/${route}`);
    await page.reload();
    await settled(name);
  }
  async function dialog(name, opener, steps) {
    await button(page, opener).first().click();
    await page.getByRole("dialog").waitFor();
    await steps?.();
    await settled(name);
    await page.keyboard.press("Escape");
  }

  await visit("", "sign-in");
  await visit("signup");
  await visit("join?token=example&email=new%40example.com", "join");
  await signIn(page, acme.users.owner);
  for (const screen of SCREENS) await visit(screen);
  await visit(`robots/${acme.robots.viewer.user_id}`, "robot");
  await dialog("create-token", "Create token");
  await visit("members");
  await dialog("invite", "Invite member");
  await visit("keys?status=expired", "empty");
  await visit("keys?status=all", "all-keys");
  await dialog("edit-key", "Edit search", () => field(page, "Expiry").selectOption("On a date…"));
  await dialog("rotate-key", "Rotate search");
  await dialog("revoke-key", "Revoke search");
  await dialog("create-key", "Create key", async () => {
    await press(page, "Search agent");
    await press(page, "Create key");
    await page.getByRole("alert").waitFor();
  });
  await dialog("secret", "Create key", async () => {
    await fill(page, { Name: "toured" });
    await press(page, "Search agent");
    await press(page, "Create key");
    await page.locator(".secret").waitFor();
  });
  await dialog("suspend-key", "Suspend search");
  await visit(`keys/${budgetedKeyId}?sessions=all`, "key");
  await dialog("revoke-session", "Revoke session researcher");
  await dialog("edit-limits", "Edit research-agent", () => press(page, "Add entry"));
  await visit("robots/usr_missing", "error");
}
