import type { Member } from "../../../src/index.js";
import { isAdmin } from "./access.js";
import { LARGEST_PAGE, useLoad } from "./load.js";
import { type User, useUser } from "./session.js";

export type Names = ReadonlyMap<string | null, string>;

export function nameOf({
  display_name,
  email,
  user_id,
}: Pick<Member, "display_name" | "email" | "user_id">): string {
  return email ?? display_name ?? user_id;
}

async function loadNames({ client, me }: User): Promise<Names> {
  const [members, keys, datasets] = await Promise.all([
    isAdmin(me) ? client.members.list(LARGEST_PAGE) : { data: [] },
    client.keys.list({ ...LARGEST_PAGE, status: "all" }),
    client.datasets.list(LARGEST_PAGE),
  ]);
  return new Map([
    [me.tenant_id, me.tenant_name],
    [me.user_id, me.email ?? ""],
    ...members.data.map((member) => [member.user_id, nameOf(member)] as const),
    ...keys.data.map(({ api_key_id, name }) => [api_key_id, name] as const),
    ...datasets.data.map(({ dataset_id, name }) => [dataset_id, name] as const),
  ]);
}

/** Display names by id, from the first page of members, keys and datasets. If one is missing, show the id. */
export function useNames(): Names {
  const user = useUser();
  return useLoad(() => loadNames(user)).data ?? new Map();
}
