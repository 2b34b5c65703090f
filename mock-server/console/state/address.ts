// The script is served from `<base path>/console/`, so its own URL gives the API's base path.

/** The API's address, with its base path. */
export const BASE_URL = new URL("..", import.meta.url).href.slice(0, -1);
export const LOGO = `${BASE_URL}/console/icon.svg`;
