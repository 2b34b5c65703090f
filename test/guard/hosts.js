// The same route behind each form of the guard, so that one suite holds them all to the same answers.
import { once } from "node:events";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { createRemoteGuard, expressGuard, fastifyGuard, honoGuard } from "keyward/guard";
import { onTestFinished } from "vitest";

export const ORIGIN = "http://localhost";

export async function remoteGuardOf(world, options = {}) {
  const { apiKey } = await world.makeKey(["keys:verify"]);
  return createRemoteGuard({ baseUrl: world.baseUrl, fetch: world.fetch, apiKey, ...options });
}

/** A `fetch` that takes a path, with the server's address as `url`. The server closes when the test ends. */
function reach(server) {
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  const url = `http://127.0.0.1:${server.address().port}`;
  return Object.assign((path, init) => fetch(url + path, init), { url });
}

export async function serveExpress(app) {
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  return reach(server);
}

export async function serveFastify(app) {
  await app.listen({ port: 0, host: "127.0.0.1" });
  return reach(app.server);
}

/** `open` puts `onCall` behind a requirement. `query(name)` reads a parameter from that form's request. */
const forms = {
  guard: {
    query: (name) => (request) => new URL(request.url).searchParams.get(name),
    open(guarding, requirement, onCall) {
      const route = guarding.guard(requirement, (_request, principal) => Response.json(onCall(principal)));
      return (path, init) => route(new Request(ORIGIN + path, init));
    },
  },
  honoGuard: {
    query: (name) => (context) => context.req.query(name),
    open: (guarding, requirement, onCall) =>
      new Hono().get("/", honoGuard(guarding, requirement), (c) => c.json(onCall(c.var.principal))).request,
  },
  expressGuard: {
    query: (name) => (req) => req.query[name],
    open: (guarding, requirement, onCall) =>
      serveExpress(
        express().get("/", expressGuard(guarding, requirement), (_req, res) =>
          res.json(onCall(res.locals.principal)),
        ),
      ),
  },
  fastifyGuard: {
    query: (name) => (request) => request.query[name],
    open: (guarding, requirement, onCall) =>
      serveFastify(
        Fastify().get("/", { onRequest: fastifyGuard(guarding, requirement) }, async (request) =>
          onCall(request.principal),
        ),
      ),
  },
};

let routes = 0;

/** Every form over a backend and over a remote guard, and the mock's own. `guarding` gives what settles. */
export const hosts = {
  ...Object.fromEntries(
    Object.entries(forms).flatMap(([name, form]) => [
      [`${name} on a backend`, { ...form, guarding: (world) => world.backend }],
      [`${name} on a remote guard`, { ...form, isRemote: true, guarding: remoteGuardOf }],
    ]),
  ),
  "mock.route": {
    query: forms.guard.query,
    guarding: (world) => world.backend,
    open(mock, requirement, onCall) {
      const prefix = `/route-${++routes}`;
      mock.route(`GET ${prefix}`, requirement, (_request, principal) => Response.json(onCall(principal)));
      return (path, init) => mock.fetch(mock.baseUrl + prefix + path.slice(1), init);
    },
  },
};
