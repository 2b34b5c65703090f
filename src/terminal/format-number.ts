// Numbers in a sentence, with commas between the thousands whatever the locale.

export function formatNumber(number: number): string {
  return number.toLocaleString("en");
}

export function pluralize(number: number, noun: string): string {
  return `${formatNumber(number)} ${noun}${number === 1 ? "" : "s"}`;
}
