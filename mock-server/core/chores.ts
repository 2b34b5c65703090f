import type { ChoreRow } from "../store/rows.js";
import { auditEach } from "./audit.js";
import { type Core, transact, type Write } from "./context.js";
import { BATCH, idsOf } from "./in-batches.js";
import { quotaOf } from "./quotas.js";
import { newId } from "./secrets.js";
import { ancestorsOf, chainOf } from "./sessions/chain.js";
import { MINUTE } from "./time.js";

// A chore is a stored job that cleans up after a change that has already taken effect. It runs in short
// transactions, so that a revocation can come between any two, and it is stored, so that a crash cannot lose
// it.

const SESSION_BATCH = 100;

type Task = Omit<ChoreRow, "id" | "created_at">;

/** Each does one batch, and returns the position to resume from, or undefined once it is finished. */
const STEPS: Record<ChoreRow["kind"], (write: Write, task: Task) => Promise<number | undefined>> = {
  withdraw_dataset: ({ db }, task) => db.withdrawDataset(task.tenant_id, task.target_id, task.done_to),

  async retire_user(write, { target_id, user_id, credential_id }) {
    const { db, now } = write;
    const actor = credential_id === null ? undefined : { user_id, credential_id };
    const query = { where: { user_id: target_id, revoked_at: null }, limit: BATCH };
    const [keys, tokens] = [await db.list("keys", query), await db.list("robot_tokens", query)];
    await db.updateMany("keys", idsOf(keys), { revoked_at: now });
    await auditEach(write, "key.revoked", keys, null, actor);
    await db.updateMany("robot_tokens", idsOf(tokens), { revoked_at: now });
    await auditEach(write, "robot_token.revoked", tokens, { user_id: target_id }, actor);
    return keys.length === BATCH || tokens.length === BATCH ? 0 : undefined;
  },

  /** Marks a key's sessions as revoked if the key or an ancestor is, so that a quota stops counting them. */
  async release_sessions(write, { target_id: key_id, done_to: after }) {
    const { db, now } = write;
    const query = { where: { key_id, revoked_at: null }, unexpiredAt: now, after, limit: SESSION_BATCH };
    const sessions = await db.list("sessions", query);
    const isKeyLive = (await db.get("keys", key_id))?.revoked_at === null;
    const ancestors = await ancestorsOf(write, sessions);
    const ended = sessions.filter((session) => !isKeyLive || !chainOf(session, ancestors));
    await db.updateMany("sessions", idsOf(ended), { revoked_at: now });
    return sessions[SESSION_BATCH - 1]?.seq;
  },
};

/** Does the first batch in this transaction, which is usually all, and any more after it. */
export async function startChore(
  write: Write,
  kind: ChoreRow["kind"],
  target: { id: string; tenant_id: string },
): Promise<void> {
  const { core, db, now, caller, requestId } = write;
  const task: Task = {
    tenant_id: target.tenant_id,
    kind,
    target_id: target.id,
    done_to: 0,
    user_id: caller?.principal.user_id ?? null,
    credential_id: caller?.principal.credential_id ?? null,
    request_id: requestId,
  };
  const done_to = await STEPS[kind](write, task);
  if (done_to === undefined) return;
  const chore = { ...task, id: newId(core, "job"), done_to, created_at: now };
  await db.insert("chores", chore);
  write.afterCommit.push(() => finish(core, chore));
}

/** Call after a revocation, to free session quota. Without a quota, the descendant sessions need no write. */
export async function releaseSessions(write: Write, key: { id: string; tenant_id: string }): Promise<void> {
  const tenant = write.core.quotas.size > 0 ? await write.db.get("tenants", key.tenant_id) : undefined;
  if (tenant && quotaOf(write.core, tenant, "sessions") !== Infinity)
    await startChore(write, "release_sessions", key);
}

async function finish(core: Core, { id, tenant_id, request_id }: ChoreRow): Promise<void> {
  const step = async (write: Write) => {
    // Read afresh, because another replica may be running the same chore.
    const chore = await write.db.get("chores", id);
    const done_to = chore && (await STEPS[chore.kind](write, chore));
    await (done_to === undefined
      ? write.db.delete("chores", id)
      : write.db.update("chores", id, { done_to }));
    return done_to !== undefined;
  };
  while (await transact(core, [tenant_id], request_id, step));
}

/** Finishes the chores that a crash or an outage interrupted. */
export async function resumeChores(core: Core, now: number): Promise<void> {
  for (const chore of await core.store.list("chores", { where: {}, limit: BATCH }))
    if (now - chore.created_at >= MINUTE) await finish(core, chore);
}
