// This script is served from the console's folder, which is under whatever path the API is.

/** The API's address, with its base path. */
export const BASE_URL = new URL("..", import.meta.url).href.slice(0, -1);
export const LOGO = `${BASE_URL}/console/icon.svg`;
