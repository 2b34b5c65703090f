// Tests the package as users get it: packed, and installed in empty folders outside the repository.
// With arguments, runs only the checks whose names hold one of them: node test/package/run.mjs jest chromium
import { readdirSync } from "node:fs";
import { removeScratch, scratch } from "./scratch.mjs";

const wanted = process.argv.slice(2).map((word) => word.toLowerCase());
// Each file in checks/ exports objects of checks by name.
const files = readdirSync(new URL("checks", import.meta.url)).sort();
const modules = await Promise.all(files.map((file) => import(`./checks/${file}`)));
const checks = modules
  .flatMap(Object.values)
  .flatMap(Object.entries)
  .filter(([name]) => wanted.length === 0 || wanted.some((word) => name.toLowerCase().includes(word)));
if (checks.length === 0) throw new Error(`No check's name holds ${wanted.join(" or ")}.`);

let failures = 0;
for (const [name, check] of checks) {
  const start = performance.now();
  try {
    const note = await check();
    const seconds = Math.round((performance.now() - start) / 1000);
    console.log(`ok    ${name} (${note ? `${note}, ` : ""}${seconds} s)`);
  } catch (error) {
    failures++;
    console.error(`FAIL  ${name}\n${error.message}\n`);
  }
}

if (failures === 0) removeScratch();
else console.error(`${failures} of ${checks.length} checks failed. Their folders are in ${scratch}`);
process.exitCode = failures === 0 ? 0 : 1;
