import ky from "ky";

/** The build makes this the moment when ky's code first runs. See scripts/build/lazy-ky.mjs. */
export const loadKy = (): typeof ky => ky;
