import type { Pool } from "pg";
import { misconfigured } from "../../../src/errors/errors.js";

export interface Driver {
  Pool: typeof Pool;
}

/** `pg` is an optional peer, so it is loaded only when a database is asked for. */
export async function loadDriver(): Promise<Driver> {
  try {
    return (await import("pg")).default;
  } catch (error) {
    if (!/MODULE_NOT_FOUND$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    return misconfigured('PostgreSQL needs the package "pg". Install it beside keyward: npm install pg');
  }
}
