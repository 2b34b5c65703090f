import { execFileSync } from "node:child_process";
import { findChromium } from "./chromium.js";

/** The tests drive the built command, since that is what serves the console. */
export default function setup({ config }) {
  findChromium();
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: config.root, stdio: "inherit" });
}
