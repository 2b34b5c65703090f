import { execSync } from "node:child_process";
import { expect, test } from "vitest";

test("npm start prints each step of the main job, and ends with two drills", { timeout: 180_000 }, () => {
  const env = { ...process.env, FORCE_COLOR: "0" };
  const [steps, naive, mended] = execSync("npm start --silent", { encoding: "utf8", env }).split(
    /^[56]\. .*$/m,
  );
  expect(steps.trim().split(/\r?\n\s*/)).toEqual([
    expect.stringMatching(/^1\. Made the key ipto_\w{8}…, limited to dset_legal_001$/),
    "Reading dset_legal_001: allowed",
    "Reading dset_legal_002: refused, 403 dataset_denied",
    "2. Minted a session with datasets:read and search:query",
    "Now: allowed",
    "15 minutes later: refused, 401 credential_expired",
    expect.stringMatching(/^3\. Made the robot Reporter/),
    "Before the change: allowed",
    expect.stringMatching(/^After the change to …\w{4}: allowed$/),
    "The old token: refused, 401 credential_revoked",
    expect.stringMatching(/^4\. Gave a researcher 500 of a key's 10000 credits/),
    "After 5 searches: refused, 402 credits_exhausted",
    "Its parent's search: 200, with 9400 credits left",
  ]);
  expect(naive.match(/(?<=Replay: ).*/g)).toEqual([
    'only: "rotated@listDatasets#1"',
    'only: "lost_answer@POST /v1/runs#1"',
  ]);
  expect(mended.trim()).toMatch(/✓ No findings in 31 cases\.$/);
});
