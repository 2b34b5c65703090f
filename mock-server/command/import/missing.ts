import type { Cell, Value } from "./sink.js";

// The ways in which other systems write that there is no value.

const DATABASE_NULL = /^(?:|NULL|null|\\N)$/;
const NULL_LIKE =
  /^(?:none|nil|null|undefined|unset|not set|#?n\/a|[(<[](?:null|nil|none|na|blank|empty)[)>\]]|[-–—]+|""|''|\[\s*\]|\{\s*\})$/i;
/** As pandas and JavaScript write them. In another case they could be names. */
const NOT_A_NUMBER = /^(?:NaN|nan|NaT)$/;

/** The cell without the space around it. Undefined for a blank or a database's null, which count as left out. */
export function cellValue(cell: Cell | undefined): Value | undefined {
  if (typeof cell !== "string") return cell ?? undefined;
  const text = cell.trim();
  return DATABASE_NULL.test(text) ? undefined : text;
}

/**
 * `None`, `N/A`, `undefined`, `-` and the like. Unlike a database's null, one of these may stand for a value that
 * is unknown or was lost, or for "nothing is allowed". So it must not lift a limit.
 */
export function isNullLike(value: Value): boolean {
  const text = typeof value === "string" ? value : value.json;
  return NULL_LIKE.test(text) || NOT_A_NUMBER.test(text);
}
