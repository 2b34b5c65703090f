import { ConfigurationError, misconfigured } from "../../src/errors/errors.js";
import { hasPlaceholder, UNFILLED } from "../../src/parse/placeholder.js";
import { findWord } from "../../src/parse/words.js";
import { readCors } from "../backend/options.js";
import { DEFAULT_TIERS } from "../core/access/budget.js";
import { readAddress } from "../http/address.js";
import { type Config, loadConfig } from "./config-file.js";
import type { Flags } from "./flags.js";

/** Runs a check of the library's, and puts what the operator typed in place of the option's name. */
export function checkFlag<Result>(typed: string, option: string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    const { message } = error;
    return misconfigured(message.includes(option) ? message.replace(option, typed) : `${typed}: ${message}`);
  }
}

/** The tier that was meant, in whatever case it was typed. */
export function readTier(what: string, typed: string, { tiers }: Config): string {
  const names = Object.keys({ ...DEFAULT_TIERS, ...tiers });
  const advice = tiers ? "" : " Tiers of your own need --config.";
  return (
    findWord(typed.trim(), names) ?? misconfigured(`${what} must be one of ${names.join(", ")}.${advice}`)
  );
}

/** The file of `--config`, with the flags laid over it. */
export async function readSettings(flags: Flags): Promise<Config> {
  // If an empty name meant "no file", an unset variable would silently drop every quota and scope.
  if (flags.config?.trim() === "")
    misconfigured("--config or KEYWARD_CONFIG is empty. It needs a file's name.");
  const file = flags.config === undefined ? {} : await loadConfig(flags.config);
  const { corsOrigin, defaultTier, publicUrl, basePath } = flags;
  const texts = { "--cors-origin": corsOrigin?.join(), "--public-url": publicUrl, "--base-path": basePath };
  for (const [flag, text] of Object.entries(texts)) {
    if (text && hasPlaceholder(text)) misconfigured(`${flag} ${UNFILLED}.`);
  }
  checkFlag("--cors-origin", "The CORS origin", () => readCors(corsOrigin ?? []));
  checkFlag("--public-url", "publicUrl", () => readAddress({ publicUrl }));
  checkFlag("--base-path", "basePath", () => readAddress({ basePath }));
  return {
    ...file,
    cors: corsOrigin ?? file.cors,
    defaultTier: defaultTier === undefined ? file.defaultTier : readTier("--default-tier", defaultTier, file),
    openSignup: flags.signup ?? file.openSignup,
    publicUrl: publicUrl ?? file.publicUrl,
    basePath: basePath ?? file.basePath,
  };
}
