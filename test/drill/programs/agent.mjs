// Starts one run. It is correct, but for the bug that its argument names.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";

const [bug, pidFile] = process.argv.slice(2);
const { KEYWARD_API_URL, KEYWARD_API_KEY, KEYWARD_API_KEY_FILE } = process.env;
const readKey = () => (bug === "reads-once" ? KEYWARD_API_KEY : readFileSync(KEYWARD_API_KEY_FILE, "utf8"));
const idempotencyKey = randomUUID();

async function start() {
  const headers = { "x-api-key": readKey(), "idempotency-key": idempotencyKey };
  const sent = request(`${KEYWARD_API_URL}/v1/runs`, { method: "POST", headers, agent: false }).end();
  const [response] = await once(sent, "response").catch(() => []);
  return response?.resume();
}

function startChild() {
  const child = spawn(process.execPath, ["--eval", "setTimeout(() => {}, 120_000)"], { stdio: "inherit" });
  appendFileSync(pidFile, `${process.pid}\n${child.pid}\n`);
  return child;
}

if (bug === "leaves-a-child") startChild().unref();
let response = await start();
if (response?.statusCode !== 201) {
  if (bug === "logs") {
    // In two pieces, and buried under more than is kept.
    process.stderr.write(`retrying with ${readKey().slice(0, 20)}`);
    await sleep(20);
    console.error(`${readKey().slice(20)}\n${"noise\n".repeat(50_000)}`);
  }
  if (bug === "hangs") {
    process.on("SIGTERM", () => {});
    await once(startChild(), "exit");
  }
  await sleep(1000 * (response?.headers["retry-after"] ?? 0));
  response = await start();
}
if (response?.statusCode !== 201) throw new Error(`No run <started> & \x1b[31m${response?.statusCode}\b`);
