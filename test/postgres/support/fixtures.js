import { readFileSync } from "node:fs";
import { newDatabase, query } from "./databases.js";

export function readFixture(name) {
  return readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
}

/** The URL of a new database that holds one of pg_dump's files. */
export async function restoreDump(name) {
  const url = await newDatabase();
  // The lines that start with a backslash are for psql.
  await query(url, readFixture(name).replace(/^\\.*/gm, ""));
  return url;
}
