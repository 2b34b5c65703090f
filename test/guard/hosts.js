// The same route behind each form of the guard, so that one suite holds them all to the same answers.
import { once } from "node:events";
import express from "express";
import { Hono } from "hono";
import { createRemoteGuard, expressGuard, honoGuard } from "keyward/server";
import { onTestFinished } from "vitest";

export const ORIGIN = "http://localhost";

export async function remoteGuardOf(world, options = {}) {
  const { apiKey } = await world.makeKey(["keys:verify"]);
  return createRemoteGuard({ baseUrl: world.baseUrl, fetch: world.fetch, apiKey, ...options });
}

/** Serves an Express app on loopback until the test ends, and returns a `fetch` that takes a path. */
export async function serveExpress(app) {
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return (path, init) => fetch(`http://127.0.0.1:${server.address().port}${path}`, init);
}

function plain(guarding, requirement, onCall) {
  const route = guarding.guard(requirement, (_request, principal) => Response.json(onCall(principal)));
  return (path, init) => route(new Request(ORIGIN + path, init));
}

const fromUrl = (request) => new URL(request.url).searchParams.get("dataset");

/** `open` puts `onCall` behind a requirement. `datasetInQuery` reads `?dataset=` from that form's request. */
export const hosts = {
  "backend.guard": {
    datasetInQuery: fromUrl,
    open: (world, requirement, onCall) => plain(world.backend, requirement, onCall),
  },
  createRemoteGuard: {
    datasetInQuery: fromUrl,
    open: async (world, requirement, onCall) => plain(await remoteGuardOf(world), requirement, onCall),
  },
  honoGuard: {
    datasetInQuery: (context) => context.req.query("dataset"),
    open: (world, requirement, onCall) =>
      new Hono().get("/", honoGuard(world.backend, requirement), (c) => c.json(onCall(c.var.principal)))
        .request,
  },
  expressGuard: {
    datasetInQuery: (req) => req.query.dataset,
    open: (world, requirement, onCall) =>
      serveExpress(
        express().get("/", expressGuard(world.backend, requirement), (_req, res) =>
          res.json(onCall(res.locals.principal)),
        ),
      ),
  },
};
