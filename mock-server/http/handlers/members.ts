import { demand, demandNonExpiring } from "../../core/access/decide.js";
import { createInvitation, listInvitations, revokeInvitation } from "../../core/members/invitations.js";
import { listMembers, removeMember, updateMember } from "../../core/members/memberships.js";
import {
  createRobotToken,
  findRobotToken,
  listRobotTokens,
  revokeRobotToken,
} from "../../core/members/robot-tokens.js";
import { createRobot, findRobot, listRobots, robotView } from "../../core/members/robots.js";
import type { Handlers } from "./types.js";

export const memberHandlers = {
  createRobot: { write: (write, { body }) => createRobot(write, body) },
  listRobots: { read: (read, { query }) => listRobots(read, query) },
  getRobot: { read: async (read, { params }) => robotView(await findRobot(read, params.userId)) },
  createRobotToken: {
    write: (write, { params, body }) => createRobotToken(write, params.userId, body),
    async recheck(read, saved) {
      const { expires_at } = await findRobotToken(read, saved.user_id, saved.token_id);
      demand(read, { covers: { expires_at } });
    },
  },
  listRobotTokens: { read: (read, { params, query }) => listRobotTokens(read, params.userId, query) },
  revokeRobotToken: {
    write: async (write, { params }) =>
      revokeRobotToken(write, await findRobotToken(write, params.userId, params.tokenId)),
  },
  listMembers: { read: (read, { query }) => listMembers(read, query) },
  updateMember: { write: (write, { params, body }) => updateMember(write, params.membershipId, body) },
  removeMember: { write: (write, { params }) => removeMember(write, params.membershipId) },
  createInvitation: { write: (write, { body }) => createInvitation(write, body), recheck: demandNonExpiring },
  listInvitations: { read: (read, { query }) => listInvitations(read, query) },
  revokeInvitation: { write: (write, { params }) => revokeInvitation(write, params.id) },
} satisfies Partial<Handlers>;
