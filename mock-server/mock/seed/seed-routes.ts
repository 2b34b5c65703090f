import { ConfigurationError } from "../../../src/errors/errors.js";
import { InvalidValueError, isMapping, type Path } from "../../input/shape.js";
import type { HostRoutes } from "../routes/host-routes.js";
import type { RouteRequirement } from "../routes/requirement.js";
import type { Fixtures } from "./fixtures.js";
import type { SeedRoute } from "./seed.js";

const WITHOUT_BODY = [204, 205, 304];

/** Adds a seed's routes. Names are looked up at each request, since a restored snapshot has ids of its own. */
export function addSeedRoutes(
  routes: readonly SeedRoute[],
  fixtures: () => Fixtures,
  host: HostRoutes,
): void {
  for (const [at, route] of routes.entries()) {
    const path = ["routes", at];
    const { pattern, status = 200, body, tenant, dataset, ...rest } = route;
    if (body !== undefined && WITHOUT_BODY.includes(status))
      throw new InvalidValueError([...path, "body"], `cannot go with the status ${status}`);
    const tenantId = tenant === undefined ? undefined : findTenant(fixtures, tenant, path);
    const datasetId = dataset === undefined ? undefined : findDataset(fixtures, route, tenantId?.(), path);
    const requirement = () => ({
      ...rest,
      ...(tenantId && { tenant: tenantId() }),
      ...(datasetId && { dataset: datasetId() }),
    });

    const before = host.requirements.size;
    try {
      host.add(pattern, requirement, () => answer(status, body));
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      throw new InvalidValueError(path, `cannot be added. ${error.message}`);
    }
    if (host.requirements.size === before)
      throw new InvalidValueError([...path, "pattern"], "is the same as an earlier one");
  }
}

function answer(status: number, body: unknown = {}): Response {
  if (WITHOUT_BODY.includes(status)) return new Response(null, { status });
  if (typeof body === "string") return new Response(body, { status });
  return new Response(toJson(body), { status, headers: { "content-type": "application/json" } });
}

/** `JSON.stringify` throws on a `bigint`, which is how a seed file's long integers keep their digits. */
function toJson(value: unknown): string {
  if (typeof value === "bigint") return String(value);
  if (Array.isArray(value)) return `[${value.map(toJson).join(",")}]`;
  if (!isMapping(value)) return JSON.stringify(value) ?? "null";
  const members = Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}:${toJson(item)}`);
  return `{${members.join(",")}}`;
}

function findTenant(fixtures: () => Fixtures, wanted: string, path: Path): () => string {
  const tenants = Object.entries(fixtures());
  const found =
    tenants.find(([name]) => name === wanted) ?? tenants.find(([, one]) => one.tenant_id === wanted);
  if (!found) throw new InvalidValueError([...path, "tenant"], "is not one of the seed's tenants");
  return () => fixtures()[found[0]]?.tenant_id ?? found[1].tenant_id;
}

function findDataset(
  fixtures: () => Fixtures,
  { pattern, dataset: wanted = "" }: SeedRoute,
  tenantId: string | undefined,
  path: Path,
): () => NonNullable<RouteRequirement["dataset"]> {
  const invalid = (problem: string) => new InvalidValueError([...path, "dataset"], problem);
  if (wanted.startsWith(":")) {
    const param = wanted.slice(1);
    const named = pattern.match(/(?<=\/:)\w+(?:-\w+)*|(?<=\{)\w+(?=\})/g);
    if (!named?.includes(param)) throw invalid("is not one of the pattern's names");
    return () => (request) => request.params[param];
  }

  const [found, another] = Object.entries(fixtures())
    .filter(([, { tenant_id }]) => tenant_id === (tenantId ?? tenant_id))
    .flatMap(([tenant, { datasets }]) =>
      Object.entries(datasets).map(([name, { dataset_id }]) => ({ tenant, name, dataset_id })),
    )
    .filter(({ name, dataset_id }) => name === wanted || dataset_id === wanted);
  if (!found) throw invalid(`is not one of the ${tenantId ? "tenant" : "seed"}'s datasets`);
  if (another) throw invalid("names more than one dataset. Give the route a tenant");
  return () => fixtures()[found.tenant]?.datasets[found.name]?.dataset_id ?? found.dataset_id;
}
