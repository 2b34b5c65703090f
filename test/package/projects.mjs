// The projects of would-be users. Each is made in an empty folder, with exact versions.
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { newFolder, once, root, run } from "./scratch.mjs";

const MSW_2 = "msw@2.15.0";

export const tarball = once(() => {
  const folder = newFolder("packed");
  run(root, "npm", "pack", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
});

/** A repository of the tracked files as they are now, so that it needs no commit, branch or history here. */
function gitUrl() {
  const folder = newFolder("repository");
  for (const file of run(root, "git", "ls-files", "-z").split("\0")) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
  run(folder, "git", "init");
  run(folder, "git", "add", ".");
  run(folder, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "Add the package");
  return `git+${pathToFileURL(folder)}`;
}

export function project(name, source, ...packages) {
  return once(async () => {
    const folder = newFolder(name);
    writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
    const flags = ["--save-exact", "--prefer-offline", "--no-audit", "--no-fund"];
    run(folder, "npm", "install", ...flags, await source(), ...packages);
    cpSync(join(root, "test/package/consumer"), folder, { recursive: true });
    return folder;
  });
}

export const alone = project("alone", tarball);
export const fromTarball = project("from-tarball", tarball, MSW_2);
export const fromGit = project("from-git", gitUrl, MSW_2);
export const withMsw2 = project(
  "msw-2",
  tarball,
  MSW_2,
  "vitest@4.1.12",
  "jsdom@26.1.0",
  "jest@30.5.2",
  "pg@8.23.1",
  "@types/pg@8.23.1",
  "@types/node@20.19.43",
);
export const withMsw3 = project("msw-3", tarball, "msw@3.0.11", "vitest@5.1.2", "jsdom@26.1.0");
