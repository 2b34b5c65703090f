// What a run starts from: enough of everything that its first steps have something to act on.
import { DAY } from "../../support/world.js";
import { NEVER, SESSION_SCOPES, scopesOfRole } from "./authority.js";

const KEY = { kind: "standard", datasets: null, expiresAt: NEVER, credits: null, rate: null };
export const SESSION = {
  endUser: "ann",
  scopes: SESSION_SCOPES,
  datasets: null,
  cap: null,
  isDelegable: true,
  ttlSeconds: 3600,
};

/** A tenant with its owner, members in `roles`, a robot, two datasets, some keys and a tree `depth` deep. */
export async function addTenant(run, roles, depth) {
  const { world, model } = run;
  const now = world.clock.now();
  const owner = await world.signUp();
  const people = [owner];
  for (const role of roles) people.push(await world.signUp({ invitedBy: owner.api, role }));

  // No step acts on the auditor's key, so the records can be read whatever has been revoked.
  const { api_key_id, secret } = await owner.api.keys.create({ name: "auditor", scopes: ["admin:*"] });
  const tenant = { id: owner.tenant_id, policy: { requiresExpiry: false, maxDays: NEVER } };
  tenant.auditor = { id: api_key_id, secret, tenant };
  model.tenants.push(tenant);

  const members = await owner.api.members.list().all();
  const logins = people.map(({ user_id: id, token }) => {
    const { membership_id, role } = members.find(({ user_id }) => user_id === id);
    const user = { id, membershipId: membership_id, tenant, role };
    model.users.push(user);
    return { kind: "login", secret: token, user, expiresAt: now + 7 * DAY };
  });
  model.credentials.push(...logins);

  const act = (action, input, caller = logins[0]) => run.act({ action, caller, ...input });
  const newest = () => model.credentials.at(-1);
  await act("createDataset");
  await act("createDataset");
  await act("createRobot", { role: "viewer" });
  await act("createRobotToken", { robot: model.users.at(-1), expiresAt: NEVER });
  await act("createKey", {
    ...KEY,
    scopes: ["keys:write", "datasets:read"],
    datasets: model.datasets.slice(-1),
  });
  await act("mintSession", { ...SESSION, useDefault: true, isDelegable: false }, newest());
  await act("createKey", { ...KEY, scopes: ["admin:*"], expiresAt: now + DAY });
  await act("createKey", { ...KEY, scopes: ["admin:*"] });
  await act("invite", { role: "admin" }, newest());
  await act("createKey", { ...KEY, kind: "service", useFlat: true, scopes: ["datasets:read"] });
  await act("createKey", { ...KEY, scopes: ["datasets:write"], datasets: [] });
  for (const login of logins.slice(1)) {
    await act("createKey", { ...KEY, kind: "personal", scopes: scopesOfRole(login.user.role) }, login);
    await act("mintSession", SESSION, newest());
  }

  await act("createKey", {
    ...KEY,
    scopes: [...SESSION_SCOPES, "keys:verify"],
    credits: { limit: 20, refill: "day" },
  });
  for (let level = 1; level <= depth; level++) {
    await act("mintSession", { ...SESSION, cap: level === 2 ? 10 : null }, newest());
  }
  await act("spend", { payer: newest(), cost: 4 });
}
