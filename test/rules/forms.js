/** The parts of a `world.call` that send `fields` as OAuth's routes take them. */
export const asForm = (fields, headers = {}) => ({
  raw: String(new URLSearchParams(fields)),
  headers: { "content-type": "application/x-www-form-urlencoded", ...headers },
});
