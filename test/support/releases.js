import { readFileSync } from "node:fs";

/** The released commits, oldest first, each with its database schema. Their programs and data must keep working. */
export const RELEASES = JSON.parse(readFileSync(new URL("../releases.json", import.meta.url), "utf8")).map(
  (release) => ({ ...release, name: release.commit.slice(0, 7) }),
);
