import { execSync } from "node:child_process";
import { expect, test } from "vitest";

test("npm start prints each step of the main job", () => {
  const lines = execSync("npm start --silent", { encoding: "utf8" }).trim().split(/\r?\n/);
  expect(lines.map((line) => line.trim())).toEqual([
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
  ]);
});
