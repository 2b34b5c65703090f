import { describe, expect } from "vitest";
import {
  button,
  expectVisible,
  fill,
  goTo,
  heading,
  press,
  submitSignIn,
  takeSecret,
} from "./support/steps.js";
import { test } from "./support/test.js";

describe("under a base path", () => {
  test.override("flags", ["--base-path", "/team/auth"]);

  test.for(["console", "console/"])(
    "%s stays signed in, and asks for nothing outside it",
    async (path, { page, acme, server }) => {
      const base = `${new URL(server.url).origin}/team/auth`;
      const urls = [];
      page.on("request", (request) => urls.push(request.url()));
      await page.goto(`${base}/${path}`);
      await submitSignIn(page, acme.users.owner);
      await heading(page, "API keys").waitFor();
      await page.reload();
      await expectVisible(heading(page, "API keys"));
      await expect
        .poll(() => page.locator(".brand img").evaluate((logo) => logo.naturalWidth))
        .toBeGreaterThan(0);

      await goTo(page, "Mock");
      await expectVisible(button(page, "Reset"));
      await goTo(page, "Members");
      await button(page, "Invite member").click();
      await fill(page, { Email: "new@example.com" });
      await press(page, "Create invitation");
      expect(await takeSecret(page)).toContain(`${base}/console#/join?`);
      expect(urls.filter((url) => !url.startsWith(`${base}/`))).toEqual([]);
    },
  );
});
