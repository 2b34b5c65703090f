// Numbers in a sentence, with commas between the thousands whatever the locale.

export function figure(number: number): string {
  return number.toLocaleString("en");
}

export function amount(number: number, noun: string): string {
  return `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;
}
