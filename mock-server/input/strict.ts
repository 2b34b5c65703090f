import { fields, must, type Shape } from "./shape.js";

// Values that a program wrote. Anything unusual in them is damage, and is not guessed at.

export const text = must<string>((value) => typeof value === "string", "must be text");
export const flag = must<boolean>((value) => typeof value === "boolean", "must be true or false");
export const whole = must<number>(Number.isSafeInteger, "must be a whole number");

export function oneOf(words: readonly string[]): Shape<string> {
  return must((value) => words.includes(value as string), `must be one of ${words.join(", ")}`);
}

/** An object with all of these fields, and no others. */
export function record(shapes: Record<string, Shape>): Shape {
  return fields(shapes, Object.keys(shapes));
}
