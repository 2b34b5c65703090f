import type { Principal } from "../../../src/generated/models.js";
import type { operations as schemas } from "../../../src/generated/schema.js";
import { refuseInput } from "../../core/refusal.js";
import { authorize } from "../authorize/authorize.js";
import { localVerifier } from "../authorize/local-verifier.js";
import { isResource, type VerifyRequirement } from "../authorize/requirement.js";
import type { Exchange, Reply } from "../exchange.js";
import { operations } from "../generated/operations.js";
import { checkInput } from "../input/request-input.js";
import type { Handlers } from "./types.js";

type Query = Partial<schemas["checkCredential"]["parameters"]["query"]>;

/** What a gateway passes on to its service. A list is separated by spaces. */
const IDENTITY: Record<string, (principal: Principal) => readonly (string | null)[]> = {
  "x-keyward-tenant-id": ({ tenant_id }) => [tenant_id],
  "x-keyward-credential-id": ({ credential_id }) => [credential_id],
  "x-keyward-kind": ({ kind }) => [kind],
  "x-keyward-scopes": ({ scopes }) => scopes,
  "x-keyward-user-id": ({ user_id }) => [user_id],
  "x-keyward-end-user-id": ({ end_user_id }) => [end_user_id],
  "x-keyward-datasets": ({ dataset_access_mode, dataset_ids }) =>
    dataset_access_mode === "all_available" ? ["*"] : dataset_ids,
  "x-keyward-charge-id": ({ charge_id }) => [charge_id],
};

function encode(value: string | null): string {
  return (value ?? "").replace(/(?:[^!-~]|[%,])+/g, encodeURIComponent);
}

function readRequirement(exchange: Exchange): VerifyRequirement {
  const { query } = checkInput(exchange, "checkCredential", operations.checkCredential, {}, undefined);
  const { tenant_id, scopes, role, dataset_id, cost, resource } = query as Query;
  if (tenant_id === undefined) refuseInput("tenant_id", "is required: a tenant's id, or any");
  const names = scopes?.split(/[\s,]+/).filter(Boolean);
  // An unset variable in a gateway's configuration gives an empty value, which must not switch the check off.
  if (names?.length === 0) refuseInput("scopes", "must name a scope, or be left out");
  if (resource !== undefined && !isResource(resource))
    refuseInput("resource", "must be an http or https URL with no fragment");
  return {
    tenant: tenant_id === "any" ? undefined : tenant_id,
    scopes: names && exchange.core.scopes.read(names),
    role,
    dataset: dataset_id,
    cost,
    resource,
  };
}

/** A gateway overwrites only the names that it knows, and some services read an underscore as a hyphen. */
function refuseLookAlikes({ headers }: Request): void {
  for (const name of headers.keys()) {
    if (/^x[-_]keyward[-_]/.test(name) && !Object.hasOwn(IDENTITY, name))
      refuseInput(name.slice(0, 100), "is a header that only Keyward may set; leave it out");
  }
}

async function check(exchange: Exchange): Promise<Reply> {
  const { core, address, request, headers } = exchange;
  const requirement = readRequirement(exchange);
  refuseLookAlikes(request);
  const result = await authorize(localVerifier(core, address), requirement, request, exchange);
  if (!("principal" in result)) return result;
  for (const [name, read] of Object.entries(IDENTITY))
    headers[name] = read(result.principal as Principal)
      .map(encode)
      .join(" ");
  headers["cache-control"] = "no-store";
  return { status: 200, headers, body: null };
}

export const checkHandlers = { checkCredential: { raw: check } } satisfies Partial<Handlers>;
