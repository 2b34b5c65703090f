import { readFile } from "node:fs/promises";
import { ConfigurationError, misconfigured } from "../../../src/errors/errors.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** Reads a file for `use`, and puts the file's name before any complaint about it. */
export async function inFile<Result>(
  path: string,
  use: (bytes: Uint8Array) => Result | Promise<Result>,
  advice = "",
): Promise<Result> {
  const bytes = await readFile(path).catch(({ code = "" }: NodeJS.ErrnoException) =>
    misconfigured(`Cannot read ${path}: ${REASONS[code] ?? code}.`),
  );
  try {
    return await use(bytes);
  } catch (error) {
    if (error instanceof ConfigurationError) misconfigured(`${path}: ${error.message}${advice}`);
    throw error;
  }
}
