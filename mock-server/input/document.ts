import { misconfigured } from "../../src/errors/errors.js";
import { scrub } from "../../src/errors/redact.js";
import { decodeText, stripCodeFence, whyNotText } from "../../src/parse/decode-text.js";
import { InvalidValueError, type Path } from "./shape.js";

/** Runs `use`, and words any `InvalidValueError` for the person who wrote the value. `what` starts a sentence. */
export async function explainInvalidValues<Result>(
  what: string,
  use: () => Result | Promise<Result>,
  lineOf?: (path: Path) => number,
): Promise<Result> {
  try {
    return await use();
  } catch (error) {
    if (!(error instanceof InvalidValueError)) throw error;
    return misconfigured(
      `${what} is wrong${lineOf ? ` at line ${lineOf(error.path)}` : ""}: ${scrub(error.message)}`,
    );
  }
}

/** Removes a code fence, a last `---`, non-breaking spaces and JSON's comment lines. Every line keeps its number. */
function tidy(text: string): string {
  const bare = stripCodeFence(text)
    .replace(/\n---\s*$/, "\n")
    .replace(/^[ \u00A0]*(?:[\w"-]+:\u00A0)?/gm, (start) => start.replaceAll("\u00A0", " "));
  const uncommented = bare.replace(/^[ \t]*\/\/.*/gm, "");
  return uncommented.trimStart().startsWith("{") ? uncommented : bare;
}

/** Hands `use` what a YAML or JSON file holds. An `InvalidValueError` that it throws is reported with its line. */
export async function readDocument<Result>(
  what: string,
  content: string | Uint8Array,
  use: (value: unknown) => Result | Promise<Result>,
): Promise<Result> {
  const text = tidy(decodeText(content) ?? misconfigured(`${what} ${whyNotText(content)}.`));
  // Loaded on first use: the YAML parser takes longer to load than the rest of the mock.
  const { findLine, parseYaml } = await import("./parse-yaml.js");
  return explainInvalidValues(
    what,
    () => use(parseYaml(what, text)),
    (path) => findLine(text, path),
  );
}
