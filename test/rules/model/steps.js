// Random steps, and the choice of what each acts on. Choices lean to the live and the permitted, so that runs get deep.
import fc from "fast-check";
import { DAY, HOUR, MINUTE } from "../../support/world.js";
import { authorityOf, NEVER, ROLES, SCOPES } from "./authority.js";

const WEIGHTS = {
  createKey: 12,
  updateKey: 8,
  grant: 4,
  ungrant: 2,
  rotate: 6,
  revokeKey: 2,
  mintSession: 7,
  createRobotToken: 3,
  revokeRobotToken: 1,
  changeRole: 4,
  removeMember: 2,
  logout: 1,
  createDataset: 2,
  deleteDataset: 1,
  readDataset: 4,
  listDatasets: 2,
  listKeys: 2,
  readAuditLog: 1,
  replay: 3,
  advance: 3,
};
const COMMON_SCOPES = ["datasets:read", "datasets:write", "keys:write"];

const weighted = (weights) =>
  fc.constantFrom(...Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name)));
const choice = fc.record({ index: fc.nat(999), isWild: fc.nat(5).map((n) => n === 5) });

export const step = fc.noBias(
  fc.record({
    action: weighted(WEIGHTS),
    caller: choice,
    target: choice,
    dataset: choice,
    kind: weighted({ standard: 3, service: 1, personal: 2 }),
    scopes: fc.oneof(
      { weight: 4, arbitrary: fc.subarray(COMMON_SCOPES, { minLength: 1 }) },
      { weight: 1, arbitrary: fc.shuffledSubarray(SCOPES, { minLength: 1, maxLength: 3 }) },
      { weight: 1, arbitrary: fc.constant(["admin:*"]) },
    ),
    datasets: fc.option(fc.array(choice, { maxLength: 2 }), { freq: 2 }),
    lifetime: fc.constantFrom(NEVER, NEVER, 10 * MINUTE, HOUR, 2 * DAY),
    field: fc.constantFrom("scopes", "datasets", "expiresAt"),
    graceSeconds: fc.constantFrom(0, 60, 600, 86_400),
    role: fc.constantFrom(...ROLES),
    useDefault: fc.boolean(),
    // The lifetimes above, and a millisecond short of them, so that steps land on both sides of an expiry.
    wait: fc.constantFrom(1, MINUTE, 10 * MINUTE - 1, 10 * MINUTE, 15 * MINUTE, HOUR, DAY, 4 * DAY),
  }),
);

function pick({ index, isWild }, all, isLikely) {
  const likely = all.filter(isLikely);
  const from = isWild || likely.length === 0 ? all : likely;
  return from[index % from.length];
}

function isLikelyCaller(action, who) {
  if (who.state !== "active") return false;
  if (action === "mintSession") return who.kind === "api_key";
  if (/Robot|Role|Member/.test(action)) return who.isAdmin;
  if (/Key|grant|rotate/.test(action)) return who.kind === "login" || who.scopes.includes("keys:write");
  return true;
}

/** Turns a step's choices into the model's own things. */
export function cast(step, model, now) {
  const caller = pick(step.caller, model.credentials, (one) =>
    isLikelyCaller(step.action, authorityOf(one, now)),
  );
  const who = authorityOf(caller, now);
  const isNear = (thing) => thing.tenant === who.tenant && !thing.isRemoved && !thing.isRevoked;
  const robots = model.users.filter((user) => user.isRobot);
  const robotTokens = model.credentials.filter(({ kind }) => kind === "robot");
  return {
    ...step,
    model,
    now,
    caller,
    who,
    key: pick(step.target, model.keys, isNear),
    user: pick(step.target, model.users, isNear),
    robot: pick(step.target, robots, isNear),
    robotToken: pick(step.target, robotTokens, ({ user }) => isNear(user)),
    dataset: pick(step.dataset, model.datasets, isNear),
    datasets: step.datasets && [...new Set(step.datasets.map((one) => pick(one, model.datasets, isNear)))],
    expiresAt: now + step.lifetime,
  };
}
