import { type Command, Option } from "commander";
import { ROBOT_ROLES } from "../../generated/enums.js";
import type { Robot, RobotRole } from "../../index.js";
import { type Field, timeField } from "../../terminal/fields.js";
import { oneOf, readId } from "../../terminal/flag-values.js";
import { inform, succeed } from "../../terminal/messages.js";
import { askText, confirm } from "../../terminal/prompts.js";
import type { Cli } from "../cli.js";
import { type ConfirmFlags, confirmOption, define, gather, type ListFlags, limitOption } from "./define.js";
import { addRobotTokens } from "./robot-tokens.js";

const FIELDS: Field<Robot>[] = [
  { label: "ID", value: (robot) => robot.user_id },
  { label: "Name", value: (robot) => robot.display_name, ifNarrow: "shorten" },
  { label: "Role", value: (robot) => robot.role },
  { label: "Description", value: (robot) => robot.description, ifNarrow: "shorten" },
  timeField("Created", "created_at", "drop"),
];

const roleOption = (description: string) =>
  new Option("--role <role>", description).argParser(oneOf(...ROBOT_ROLES));

export function addRobots(program: Command, cli: Cli): void {
  const example = "robots create --name reporter --role viewer";
  const robots = define(
    program,
    "robots",
    "Manage programs that are members, and their tokens",
    example,
    "robots tokens create ROBOT_ID --expires 90d",
  );

  define(robots, "create", "Make a robot, with no token yet", example)
    .option("--name <name>", "the robot's name")
    .addOption(roleOption("viewer (default) or member"))
    .option("--description <text>", "what it does")
    .action(
      async ({
        name,
        role = "viewer",
        description,
      }: {
        name?: string;
        role?: RobotRole;
        description?: string;
      }) => {
        const client = await cli.client();
        const display_name = name ?? (await askText("Name of the robot", "Pass --name."));
        const robot = await client.robots.create({ display_name, role, description });
        succeed(`Created the robot "${robot.display_name}".`);
        cli.output.details(robot, FIELDS);
        inform(`Give it a token with \`keyward robots tokens create ${robot.user_id}\`.`);
      },
    );

  define(robots, "list", "List robots", "robots list")
    .addOption(limitOption())
    .action(async (flags: ListFlags) => {
      cli.output.list(await gather((await cli.client()).robots.list, flags), FIELDS, "No robots.");
    });

  define(robots, "show", "Show one robot", "robots show ROBOT_ID")
    .argument("<robot-id>", "the robot's id (usr_…)", readId)
    .action(async (id: string) => cli.output.details(await (await cli.client()).robots.get(id), FIELDS));

  define(robots, "update", "Change a robot's role", "robots update ROBOT_ID --role member")
    .argument("<robot-id>", "the robot's id (usr_…)", readId)
    .addOption(roleOption("viewer or member"))
    .action(async (id: string, flags: { role?: RobotRole }, command: Command) => {
      const role = flags.role ?? command.error("pass --role");
      const robot = await (await cli.client()).robots.update(id, { role });
      cli.output.done(`The robot "${robot.display_name}" now has the role ${robot.role}.`, robot);
    });

  define(robots, "remove", "Remove a robot, and end its tokens", "robots remove ROBOT_ID --confirm")
    .argument("<robot-id>", "the robot's id (usr_…)", readId)
    .addOption(confirmOption())
    .action(async (id: string, flags: ConfirmFlags) => {
      const { robots } = await cli.client();
      await confirm(
        flags,
        async () => `Remove the robot "${(await robots.get(id)).display_name}" and end its tokens?`,
      );
      await robots.remove(id);
      cli.output.done(`Removed the robot ${id}.`, { user_id: id, removed: true });
    });

  addRobotTokens(robots, cli);
}
