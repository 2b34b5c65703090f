import { unexpectedResponse } from "../errors/api-errors.js";
import { conceal } from "./conceal.js";
import { createList, type List, type Page } from "./list.js";

/** What a call on the `Api` resolves to. */
export interface ApiResult<Body> {
  data?: Body;
  response: Response & { requestId?: string };
}

/** A body without its `data` envelope. Bodies with an `object` field have no envelope. */
type DataOf<Body> = Body extends { data: infer Data } ? Data : Body;

export function throwNotKeyward({ status, requestId }: ApiResult<unknown>["response"]): never {
  throw unexpectedResponse(status, "is not Keyward's. Check baseUrl, and any proxy before it.", requestId);
}

export async function data<Body>(pending: Promise<ApiResult<Body>>): Promise<DataOf<Body>> {
  const result = await pending;
  const body = Object(result.data);
  const inner = "object" in body ? body : body.data;
  return typeof inner === "object" && inner && !Array.isArray(inner)
    ? inner
    : throwNotKeyward(result.response);
}

/** Like `data`, for a response whose `field` holds a secret, which is hidden from `console.log`. */
export async function withSecret<Body>(
  field: string & keyof DataOf<Body>,
  pending: Promise<ApiResult<Body>>,
): Promise<DataOf<Body>> {
  const inner = await data(pending);
  if (typeof inner[field] !== "string") throwNotKeyward((await pending).response);
  return conceal(inner as DataOf<Body> & object, field);
}

/** For an operation that answers 204. */
export async function done(pending: Promise<ApiResult<undefined>>): Promise<void> {
  const { response } = await pending;
  if (response.status !== 204) throwNotKeyward(response);
}

/** A list that calls `get` with the query, and then with each next cursor in it. */
export function pages<Query extends object, Item>(
  query: Query | undefined,
  get: (query: Query | undefined) => Promise<ApiResult<Page<Item>>>,
): List<Item> {
  return createList(async (cursor) => {
    const result = await get(cursor ? ({ ...query, cursor } as Query) : query);
    const { data, next_cursor } = Object(result.data);
    const isPage = Array.isArray(data) && (next_cursor === null || typeof next_cursor === "string");
    return isPage ? { data, next_cursor } : throwNotKeyward(result.response);
  });
}
