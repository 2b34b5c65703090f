import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { alone } from "./projects.mjs";

/** Imports these modules as the project in `folder` would. */
export function importFrom(folder, ...names) {
  const { resolve } = createRequire(join(folder, "package.json"));
  return Promise.all(names.map((name) => import(pathToFileURL(resolve(name)).href)));
}

export async function importPacked(...names) {
  return importFrom(await alone(), ...names);
}
