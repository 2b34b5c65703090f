import { DAY } from "../../../support/world.js";
import { NEVER, outlives, ROLES } from "../authority.js";
import { absent, escalation, foreign, invalid, needsAdmin, wrongKind } from "../objections.js";
import { time } from "../wire.js";

const isAbove = (role, other) => ROLES.indexOf(role) > ROLES.indexOf(other);
const forEver = (who) => outlives(who, NEVER) && escalation("expiry");
const untouchable = (who, user) => absent(who, user) || (user.role === "owner" && escalation("owner"));

export const createRobot = ({ model, who, role }) => ({
  route: "POST /v1/memberships/robots",
  body: { display_name: "robot", role },
  objections: [needsAdmin(who), isAbove(role, "member") && invalid("robot's role")],
  apply: ({ user_id, membership_id }) =>
    model.users.push({ id: user_id, membershipId: membership_id, tenant: who.tenant, role, isRobot: true }),
});

export const createRobotToken = ({ model, who, robot, expiresAt }) => ({
  route: `POST /v1/memberships/robots/${robot.id}/tokens`,
  body: { expires_at: time(expiresAt) },
  objections: [needsAdmin(who), absent(who, robot), outlives(who, expiresAt) && escalation("expiry")],
  exceeds: (later) => outlives(later, expiresAt),
  apply: ({ token, token_id }) =>
    model.credentials.push({ kind: "robot", secret: token, id: token_id, user: robot, expiresAt }),
});

export const revokeRobotToken = ({ who, robotToken }) => ({
  route: `DELETE /v1/memberships/robots/${robotToken.user.id}/tokens/${robotToken.id}`,
  objections: [needsAdmin(who), foreign(who, robotToken.user)],
  apply: () => Object.assign(robotToken, { isRevoked: true }),
});

export const changeRole = ({ who, user, role }) => ({
  route: `PATCH /v1/memberships/${user.membershipId}`,
  body: { role },
  objections: [
    needsAdmin(who),
    untouchable(who, user) || (isAbove(role, user.role) && forEver(who)),
    role === "owner" && invalid("owner"),
    user.isRobot && isAbove(role, "member") && invalid("robot's role"),
  ],
  apply: () => Object.assign(user, { role }),
});

export const removeMember = ({ who, user }) => ({
  route: `DELETE /v1/memberships/${user.membershipId}`,
  objections: [needsAdmin(who), untouchable(who, user)],
  apply: () => Object.assign(user, { isRemoved: true }),
});

export const invite = ({ model, who, now, role }) => ({
  route: "POST /v1/invitations",
  body: { email: `guest${model.invitations.length}@example.com`, role },
  objections: [needsAdmin(who), forEver(who), role === "owner" && invalid("owner")],
  exceeds: (later) => outlives(later, NEVER),
  apply({ invitation_id: id, token: secret }) {
    const { tenant, key, user } = who;
    model.invitations.push({ id, secret, tenant, role, maker: { key, user }, expiresAt: now + 7 * DAY });
  },
});

export const revokeInvitation = ({ who, invitation }) => ({
  route: `DELETE /v1/invitations/${invitation.id}`,
  objections: [needsAdmin(who), foreign(who, invitation)],
  apply: () => Object.assign(invitation, { isRevoked: true }),
});

export function setPolicy({ who, policy: change }) {
  const { policy } = who.tenant;
  const { requiresExpiry, maxDays } = { ...policy, ...change };
  const isLooser = requiresExpiry < policy.requiresExpiry || maxDays > policy.maxDays;
  const max_lifetime_days = change.maxDays === NEVER ? null : change.maxDays;
  return {
    route: "PATCH /v1/tenant",
    body: { key_policy: { require_expiry: change.requiresExpiry, max_lifetime_days } },
    objections: [needsAdmin(who), isLooser && forEver(who)],
    apply: () => Object.assign(policy, change),
  };
}

export const logout = ({ caller, who }) => ({
  route: "POST /v1/auth/logout",
  objections: [who.kind !== "login" && wrongKind("not a login")],
  apply: () => Object.assign(caller, { isRevoked: true }),
});

export const readAuditLog = ({ who }) => ({ route: "GET /v1/audit-events", objections: [needsAdmin(who)] });
