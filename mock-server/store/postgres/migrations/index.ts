import { tables } from "./001-tables.js";
import { budgets } from "./002-budgets/index.js";

/**
 * A migration's version is its place here, from 1. One that was released never changes: add another.
 * The release before it is still serving while it runs, so it must leave that one working, functions included.
 */
export const migrations: readonly string[] = [tables, budgets];
