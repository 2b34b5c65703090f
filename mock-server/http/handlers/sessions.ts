import type { Session } from "../../../src/generated/models.js";
import { demand } from "../../core/access/decide.js";
import type { CallerRead } from "../../core/context.js";
import { listSessions } from "../../core/sessions/list.js";
import { renewalLock } from "../../core/sessions/locks.js";
import { createSession } from "../../core/sessions/mint.js";
import { renewSession } from "../../core/sessions/renew.js";
import { revokeSessionById } from "../../core/sessions/revoke.js";
import type { Handlers } from "./types.js";

const recheck = (read: CallerRead, { scopes }: Session) => demand(read, { covers: { scopes } });

export const sessionHandlers = {
  createSession: { mint: (write, { body }) => createSession(write, body), recheck },
  renewSession: {
    lock: ({ core, caller }, { params }) => renewalLock(core, caller, params.id),
    write: (write, { params }) => renewSession(write, params.id),
    recheck,
  },
  listSessions: { read: (read, { query }) => listSessions(read, query) },
  revokeSession: { write: (write, { params }) => revokeSessionById(write, params.id) },
} satisfies Partial<Handlers>;
