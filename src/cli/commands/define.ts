import { type Command, Option } from "commander";
import type { List } from "../../index.js";
import { fail } from "../../terminal/failure.js";
import { readExpiry, wholeNumber } from "../../terminal/flag-values.js";
import { inform } from "../../terminal/messages.js";
import { paint } from "../../terminal/text.js";

const LARGEST_PAGE = 1000;

export interface ListFlags {
  limit?: number;
}

export interface ConfirmFlags {
  confirm?: boolean;
}

export function withExamples(command: Command, examples: string[]): Command {
  const lines = examples.map((example) => `  ${example.includes("keyward ") ? "" : "keyward "}${example}`);
  return command.addHelpText("after", `\n${paint(process.stdout, "bold", "Examples:")}\n${lines.join("\n")}`);
}

/** An example leaves out `keyward`, unless something comes before it. */
export function define(parent: Command, name: string, description: string, ...examples: string[]): Command {
  return withExamples(parent.command(name).description(description), examples);
}

export function limitOption(byDefault = "all"): Option {
  return new Option("--limit <count>", `show at most this many (default: ${byDefault})`).argParser(
    wholeNumber({ min: 1 }),
  );
}

export function confirmOption(): Option {
  return new Option("--confirm", "do not ask first");
}

export function expiresOption(): Option {
  return new Option("--expires <when>", "90d, 2030-01-31, a full time, or never").argParser(readExpiry);
}

/** Every item of every page, or the first `limit` of them. */
export async function gather<Item>(
  list: (page: { limit: number }) => List<Item>,
  { limit = Infinity }: ListFlags = {},
): Promise<Item[]> {
  const items: Item[] = [];
  for await (const item of list({ limit: Math.min(limit + 1, LARGEST_PAGE) })) {
    if (items.length === limit) {
      inform(`Showing the first ${limit}. Raise --limit for more.`);
      break;
    }
    items.push(item);
  }
  return items;
}

/** For the things that the API lists but cannot get singly. */
export async function findById<Item>(
  list: (page: { limit: number }) => List<Item>,
  field: keyof Item,
  id: string,
  noun: string,
): Promise<Item> {
  for await (const item of list({ limit: LARGEST_PAGE })) if (item[field] === id) return item;
  return fail("notFound", `There is no such ${noun}. Check the id.`);
}
