// What a template leaves behind when nothing filled it in: `${NAME}`, `$NAME`, `{{ name }}`, `%NAME%` or `<name>`.

/** `%C3%A9` in a URL is no variable, so a name between percent signs must not read as an escape. */
const ANYWHERE =
  /\$[{(A-Za-z_]|\{\{|%(?:[A-Z_][A-Z\d_]{3,}|(?![\da-fA-F]{2})[A-Za-z_]\w*)%|<[A-Za-z][\w .:-]*>/;
const WHOLE = /^(?:\$\{.*\}|\$\(.*\)|\$[A-Z_][A-Z\d_]*|\$?\{\{.*\}\}|%[A-Za-z_]\w*%|<[A-Za-z][\w .,:-]*>)$/s;

export const UNFILLED =
  "has a placeholder that was not filled in. Variables are not expanded here, so write the value itself";

/** For a URL, a name or an id, in which these signs have no other use. */
export function hasPlaceholder(text: string): boolean {
  return ANYWHERE.test(text);
}

/** For a password or a secret, which may hold any sign, and so counts only if it is nothing but a placeholder. */
export function isPlaceholder(text: string): boolean {
  return WHOLE.test(text.trim());
}

/** Only `${NAME}` and `{{ name }}`, for a label or a test's password, where `<name>` or `$NAME` could be meant. */
export function isBracedPlaceholder(text: string): boolean {
  return isPlaceholder(text) && text.includes("{");
}
