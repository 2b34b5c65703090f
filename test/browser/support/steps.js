import { expect } from "vitest";

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const heading = (page, name) => page.getByRole("heading", { name, exact: true });
export const field = (scope, label) =>
  scope.getByLabel(new RegExp(`^${label}( \\(optional\\))?$`)).and(scope.locator("input, select"));
export const rows = (page, table) =>
  page.getByRole("table", { name: table, exact: true }).locator("tbody tr");
export const row = (page, text) =>
  page.locator("tbody tr").filter({ has: page.getByText(text, { exact: true }) });

export const expectText = (locator) => expect.poll(() => locator.innerText());
export const expectCount = (locator) => expect.poll(() => locator.count());
export const expectVisible = (locator) => expect.poll(() => locator.isVisible()).toBe(true);
export const expectFocus = (locator) =>
  expect.poll(() => locator.evaluate((element) => element === document.activeElement)).toBe(true);

export async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

export async function submitSignIn(page, { email, password }) {
  await fill(page, { Email: email, Password: password });
  await button(page, "Sign in").click();
}

export async function signIn(page, user, screen = "") {
  await page.goto(`/console#/${screen}`);
  await submitSignIn(page, user);
  await page.locator(".shell").waitFor();
}

export async function goTo(page, label) {
  await page.getByRole("navigation", { name: "Screens" }).getByRole("link", { name: label }).click();
  await heading(page, label).waitFor();
}

/** Presses a button of the open dialog. */
export async function press(page, name) {
  await button(page.getByRole("dialog"), name).click();
}

/** Reads the secret on show, and closes its dialog. */
export async function takeSecret(page) {
  const secret = await page.locator(".secret code").innerText();
  await press(page, "Done");
  return secret;
}

/** The error that a screen reader would read with a control. */
export async function errorOf(control) {
  await control.page().locator(".invalid").first().waitFor();
  return control.evaluate(
    (element) => document.getElementById(element.getAttribute("aria-describedby"))?.textContent,
  );
}
