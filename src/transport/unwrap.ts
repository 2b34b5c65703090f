import { unexpectedAnswer } from "../errors/api-errors.js";
import { conceal } from "./conceal.js";
import { createList, type List, type Page } from "./list.js";

/** What a call on the `Api` resolves to. */
export interface Answer<Body> {
  data?: Body;
  response: Response & { requestId?: string };
}

/** A body without its envelope, which those with an `object` field never had. */
type DataOf<Body> = Body extends { data: infer Data } ? Data : Body;

export function notKeywards({ status, requestId }: Answer<unknown>["response"]): never {
  throw unexpectedAnswer(status, "is not Keyward's. Check baseUrl, and any proxy before it.", requestId);
}

export async function data<Body>(pending: Promise<Answer<Body>>): Promise<DataOf<Body>> {
  const answer = await pending;
  const body = Object(answer.data);
  const inner = "object" in body ? body : body.data;
  return typeof inner === "object" && inner && !Array.isArray(inner) ? inner : notKeywards(answer.response);
}

/** For an answer whose `field` holds a secret. */
export async function withSecret<Body>(
  field: string & keyof DataOf<Body>,
  pending: Promise<Answer<Body>>,
): Promise<DataOf<Body>> {
  const inner = await data(pending);
  if (typeof inner[field] !== "string") notKeywards((await pending).response);
  return conceal(inner as DataOf<Body> & object, field);
}

/** For an operation that answers 204. */
export async function done(pending: Promise<Answer<undefined>>): Promise<void> {
  const { response } = await pending;
  if (response.status !== 204) notKeywards(response);
}

/** A list that calls `get` with the query, and then with each next cursor in it. */
export function pages<Query extends object, Item>(
  query: Query | undefined,
  get: (query: Query | undefined) => Promise<Answer<Page<Item>>>,
): List<Item> {
  return createList(async (cursor) => {
    const answer = await get(cursor ? ({ ...query, cursor } as Query) : query);
    const { data, next_cursor } = Object(answer.data);
    const isPage = Array.isArray(data) && (next_cursor === null || typeof next_cursor === "string");
    return isPage ? { data, next_cursor } : notKeywards(answer.response);
  });
}
