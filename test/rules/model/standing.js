// Nothing leaves behind anything stronger than itself. This knows no action: it measures every holder of
// authority before and after a write, and holds whatever has grown to the writer. So it also stops a write
// that the backend allows and whose objection the model lacks.
import {
  authorityOf,
  authorityOfKey,
  isAdminRole,
  NEVER,
  scopesOfRole,
  TIER_RATE,
  within,
} from "./authority.js";
import { budgetsOf, remainingOf } from "./ledger.js";

const hasMore = (these, those) => those !== null && (these === null || !within(these, those));

/** For each way of being strong, whether `a` is more so than `b`. */
const MEASURES = {
  scopes: (a, b) => !within(a.scopes, b.scopes),
  datasets: (a, b) => hasMore(a.datasets, b.datasets),
  admin: (a, b) => a.isAdmin > b.isAdmin,
  minting: (a, b) => a.mayMint > b.mayMint,
  expiry: (a, b) => a.expiresAt > b.expiresAt,
  rate: (a, b) => a.rate > b.rate,
  limit: (a, b) => a.limit > b.limit,
  refill: (a, b) => a.refillsAt < b.refillsAt,
  credits: (a, b) => a.credits > b.credits,
};
const waysStronger = (a, b) => Object.keys(MEASURES).filter((way) => MEASURES[way](a, b));

const UNLIMITED = {
  datasets: null,
  mayMint: true,
  expiresAt: NEVER,
  rate: TIER_RATE,
  limit: NEVER,
  refillsAt: 0,
  credits: NEVER,
};

/** A person can always sign in again, and make keys of their own. */
const ofPerson = (role) => ({ ...UNLIMITED, scopes: scopesOfRole(role), isAdmin: isAdminRole(role) });

function ofCredential(model, who, now) {
  if (who.kind === "login") return ofPerson(who.role);
  const budgets = budgetsOf(model, who, now);
  const { key, scopes, datasets, isAdmin, mayMint, expiresAt } = who;
  return {
    key,
    scopes,
    datasets,
    isAdmin,
    mayMint,
    expiresAt,
    rate: key?.rate ?? TIER_RATE,
    limit: Math.min(...budgets.map(({ limit }) => limit)),
    refillsAt: Math.max(0, ...budgets.map(({ resetsAt }) => resetsAt)),
    credits: remainingOf(model, who, now),
  };
}

/** A policy stands for as long as its tenant, and is the stronger the longer it lets keys live. */
const ofPolicy = ({ requiresExpiry, maxDays }) => ({
  ...UNLIMITED,
  scopes: [],
  isAdmin: true,
  requiresExpiry,
  maxDays,
});

/** How strong each holder of authority is. One that has ended is left out. */
function standings(model, now) {
  const live = (holder, who, states) =>
    states.includes(who.state) ? [[holder, ofCredential(model, who, now)]] : [];
  return new Map([
    ...model.credentials
      .filter(({ kind }) => kind !== "login")
      .flatMap((one) => live(one, authorityOf(one, now), ["active"])),
    // A suspended key has what it would have on being resumed.
    ...model.keys.flatMap((key) => live(key, authorityOfKey(key, now), ["active", "suspended"])),
    ...model.users
      .filter((user) => !user.isRobot && !user.isRemoved)
      .map((user) => [user, ofPerson(user.role)]),
    ...model.invitations
      .filter((one) => !one.isRevoked && !one.maker.key?.isSuspended)
      .map((one) => [one, ofPerson(one.role)]),
    ...model.tenants.map((tenant) => [tenant, ofPolicy(tenant.policy)]),
  ]);
}

const isLooser = (a, b) => a.requiresExpiry < b.requiresExpiry || a.maxDays > b.maxDays;

/** Call it before a write. What it returns then gives the ways in which the write has exceeded its writer. */
export function watchWrite(model, who, now) {
  const writer = ofCredential(model, who, now);
  const before = standings(model, now);
  return () =>
    [...standings(model, now)].flatMap(([holder, after]) => {
      const was = before.get(holder);
      const grown = was
        ? [...waysStronger(after, was), ...(isLooser(after, was) ? ["policy"] : [])]
        : ["new"];
      if (grown.length === 0) return [];
      // A refund gives back what the holder was granted by another. Only a payer with a limit is barred from making it.
      if (grown.join() === "credits")
        return after.key === who.key && writer.limit !== NEVER ? ["credits, for its own tree"] : [];
      return waysStronger(after, writer).map((way) => `${way}, through its ${grown}`);
    });
}
