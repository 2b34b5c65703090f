// What a template leaves behind when nothing filled it in: `${NAME}`, `$NAME`, `{{ name }}`, `%NAME%` or `<name>`.

/** `%C3%A9` in a URL is no variable, so a name between percent signs must not read as an escape. */
const ANYWHERE =
  /\$[{(A-Za-z_]|\{\{|%(?:[A-Z_][A-Z\d_]{3,}|(?![\da-fA-F]{2})[A-Za-z_]\w*)%|<[A-Za-z][\w .:-]*>/;
const WHOLE = /^(?:\$\{.*\}|\$\(.*\)|\$[A-Za-z_]\w*|\$?\{\{.*\}\}|%[A-Za-z_]\w*%|<\w[\w .,:+-]*>)$/s;
const BRACED = /\$\{[A-Za-z_][\w.]*(?::?[-?][^{}]{0,200})?\}|\{\{-? *[\w.][\w. |"-]{0,200}\}\}/;

export const UNFILLED =
  "has a placeholder that was not filled in. Variables are not expanded here, so write the value itself";

/** For a URL, a name or an id, in which these signs have no other use. */
export function hasPlaceholder(text: string): boolean {
  return ANYWHERE.test(text);
}

/** For a value that may hold any sign, and so counts only if it is nothing but a placeholder. */
export function isPlaceholder(text: string): boolean {
  return WHOLE.test(text.trim());
}

/** Only `${NAME}` and `{{ name }}`, for a password or a path, where `<name>` or `$NAME` could be meant. */
export function hasBracedPlaceholder(text: string): boolean {
  return BRACED.test(text);
}

/** For a secret that should be random. Otherwise the placeholder would be the secret, and anyone could guess it. */
export function isUnfilledSecret(text: string): boolean {
  return isPlaceholder(text) || hasBracedPlaceholder(text);
}
