// Lints openapi.yaml. A script, so that Redocly stays offline on every platform's shell.
import { spawnSync } from "node:child_process";

const { status } = spawnSync("redocly lint openapi.yaml", {
  shell: true,
  stdio: "inherit",
  env: { ...process.env, REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true" },
});
process.exit(status ?? 1);
