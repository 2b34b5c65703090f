import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** A name that is not loopback to the page, though the browser takes it to this machine. */
export const REMOTE_NAME = "keyward.test";

export function findChromium() {
  const { CHROMIUM_PATH, PATH = "" } = process.env;
  const onPath = PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const found = (CHROMIUM_PATH ? [CHROMIUM_PATH] : onPath).find((path) => existsSync(path));
  if (!found)
    throw new Error("The console's tests need Chromium. Put it on PATH, or set CHROMIUM_PATH to it.");
  return found;
}

export function launchChromium() {
  return chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--no-proxy-server", `--host-resolver-rules=MAP ${REMOTE_NAME} 127.0.0.1`],
  });
}
