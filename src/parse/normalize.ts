/** Trims, and turns full-width characters into ASCII. Normalizing the whole text would also turn `10³` into 103. */
export function normalize(text: string): string {
  return text.replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize("NFKC")).trim();
}
