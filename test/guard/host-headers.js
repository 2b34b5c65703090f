/** Some are names that Keyward sets too. */
export const HOST_HEADERS = [
  ["access-control-allow-origin", "*"],
  ["cache-control", "private"],
  ["set-cookie", "first=1"],
  ["set-cookie", "second=2"],
  ["x-ratelimit-remaining", "7"],
  ["x-request-id", "the-hosts-own"],
];

/** Middleware that sets headers and goes on, in each framework's usual way. */
export const setsHeaders = {
  Hono: (headers) => (c, next) => {
    for (const [name, value] of headers) c.header(name, value, { append: true });
    return next();
  },
  Express: (headers) => (_req, res, next) => {
    for (const [name, value] of headers) res.append(name, value);
    next();
  },
  Fastify: (headers) => async (_request, reply) => {
    for (const [name, value] of headers) reply.header(name, value);
  },
};
