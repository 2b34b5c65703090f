import type { Command } from "commander";
import { closestMatch } from "leven";

/** Groups of verbs with one meaning, so that `keys delete` can suggest `keys revoke`. */
const SYNONYMS = [
  ["revoke", "remove", "delete", "rm"],
  ["show", "get", "view"],
  ["list", "ls"],
  ["create", "add", "new"],
  ["update", "edit"],
  ["invitations", "invite"],
];

const SERVER_COMMANDS = ["drill", "tenants", "set-tier", "set-password", "revoke-secret", "import-keys"];

function fullName(command: Command): string {
  return command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();
}

/** Only a plain word is repeated. Anything else may be a secret in the wrong place. */
function unknown(noun: string, word: string, known: string[]): string {
  if (!/^-{0,2}[a-z][a-z-]{0,23}$/i.test(word)) return `Unknown ${noun}.`;
  const typed = word.toLowerCase();
  const nearest =
    SYNONYMS.find((words) => words.includes(typed))?.find((word) => known.includes(word)) ??
    closestMatch(typed, known, { maxDistance: 2 }) ??
    known.find((name) => name.startsWith(typed) || typed.startsWith(name));
  return `Unknown ${noun} ${word}.${nearest ? ` Did you mean ${nearest}?` : ""}`;
}

/** A stray word is an id that lacks its flag, or part of a value that lacks its quotes. */
function adviceOnArguments({ options, args, registeredArguments }: Command): string {
  const isId = /^[a-z]+_\w+$/.test(args[registeredArguments.length] ?? "");
  const flags = options.flatMap((option) => (option.flags.endsWith("<id>") && option.long) || []);
  return isId && flags.length > 0
    ? `Put ${flags.join(" or ")} before an id.`
    : "Quote a value that has spaces.";
}

function reword(message: string, command: Command): string {
  const [, noun, typed = ""] = /^unknown (option|command) '(.*)'/s.exec(message) ?? [];
  if (noun === "command") {
    if (!command.parent && SERVER_COMMANDS.includes(typed))
      return `Unknown command ${typed}. Did you mean keyward-server ${typed}?`;
    const names = command.commands.map((child) => child.name());
    return unknown(noun, typed, names);
  }
  if (noun === "option") {
    const flag = typed.startsWith("--") ? typed.replace(/=.*/s, "") : typed.slice(0, 2);
    if (flag === "--json") return "Unknown option --json. Did you mean --output json?";
    const flags = ["--help", ...command.options.flatMap((option) => option.long ?? [])];
    return flags.includes(flag) ? `${flag} takes no value.` : unknown(noun, flag, flags);
  }
  if (message.startsWith("too many arguments")) return `Too many arguments. ${adviceOnArguments(command)}`;
  const [, flag, problem] =
    /^option '.*?(--[a-z-]+) <[^']*' argument '.*' is invalid\. (.*)/s.exec(message) ?? [];
  if (flag) return `${flag} ${problem}`;
  const [, name, fault] =
    /^command-argument value .* is invalid for argument '(.*?)'\. (.*)/s.exec(message) ?? [];
  if (name) return `<${name}> ${fault}`;
  return `${message.charAt(0).toUpperCase()}${message.slice(1)}.`;
}

/** Commander's own errors repeat what was typed, which may be a password or a key. */
export function rewordUsageError(message: string, command: Command): string {
  return `${reword(message.replace(/^error: /, "").trim(), command)} See \`${fullName(command)} --help\`.`;
}
