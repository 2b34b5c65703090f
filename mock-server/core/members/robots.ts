import type { Robot, RobotInput, RobotRole } from "../../../src/generated/models.js";
import type { UserRow } from "../../store/rows.js";
import { audit } from "../audit.js";
import type { CallerRead, CallerWrite } from "../context.js";
import { mapPage, type Page, type PageQuery, readPage } from "../paging.js";
import { enforceQuota } from "../quotas.js";
import { mustExist } from "../refusal.js";
import { formatTime } from "../time.js";
import { insertUser } from "./users.js";

export function robotView(robot: UserRow): Robot {
  return {
    user_id: robot.id,
    membership_id: robot.membership_id,
    display_name: robot.display_name ?? "",
    description: robot.description,
    role: robot.role as RobotRole,
    created_at: formatTime(robot.created_at),
  };
}

export async function findRobot({ db, caller }: CallerRead, userId: string): Promise<UserRow> {
  const user = await db.get("users", userId);
  return mustExist(user?.kind === "robot" ? user : undefined, caller.tenant.id, "robot");
}

export async function listRobots({ db, caller }: CallerRead, query: PageQuery): Promise<Page<Robot>> {
  return mapPage(
    await readPage(db, "users", { where: { tenant_id: caller.tenant.id, kind: "robot" } }, query),
    robotView,
  );
}

export async function createRobot(
  write: CallerWrite,
  { display_name, description, role = "viewer" }: RobotInput,
): Promise<Robot> {
  await enforceQuota(write, write.caller.tenant, "robots");
  const robot = await insertUser(write, {
    tenant_id: write.caller.tenant.id,
    kind: "robot",
    role,
    display_name,
    description,
  });
  await audit(write, "robot.created", robot, { role });
  return robotView(robot);
}
