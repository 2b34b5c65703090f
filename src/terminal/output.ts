import { type Field, plain, readable, relativeTime } from "./fields.js";
import { inform, succeed, warn } from "./messages.js";
import { table } from "./table.js";
import { paint, printable } from "./text.js";

/** Some terminals do not say how wide they are. */
const UNKNOWN_WIDTH = 200;

function write(lines: string[]): void {
  if (lines.length > 0) process.stdout.write(`${lines.join("\n")}\n`);
}

function writeJson(data: unknown): void {
  // JSON leaves C1 controls and bidi overrides as they are. Escaped, they parse to the same text.
  write(JSON.stringify(data, null, 2).split("\n").map(printable));
}

function detail<Item>({ value, isTime }: Field<Item>, item: Item): string {
  const shown = value(item);
  if (!isTime) return readable(shown);
  if (!shown) return "never";
  return process.stdout.isTTY ? `${plain(shown)} (${relativeTime(String(shown))})` : plain(shown);
}

/** A command's data, and the only thing that writes to stdout. */
export class Output {
  constructor(private readonly json: boolean) {}

  get isForPerson(): boolean {
    return !this.json && process.stdout.isTTY === true;
  }

  /** An aligned table on a terminal, and tab-separated rows in a pipe. */
  list<Item>(items: Item[], fields: Field<Item>[], ifEmpty: string): void {
    if (this.json) writeJson(items);
    else if (items.length === 0) inform(ifEmpty);
    else if (this.isForPerson) write(table(fields, items, process.stdout.columns || UNKNOWN_WIDTH));
    else write(items.map((item) => fields.map(({ value }) => plain(value(item))).join("\t")));
  }

  /** One item, a field to a line. A field whose value is undefined is left out. */
  details<Item>(item: Item, fields: Field<Item>[]): void {
    if (this.json) {
      writeJson(item);
      return;
    }
    const shown = fields.filter(({ value }) => value(item) !== undefined);
    const width = Math.max(...shown.map(({ label }) => label.length)) + 2;
    write(
      shown.map((field) => paint(process.stdout, "dim", field.label.padEnd(width)) + detail(field, item)),
    );
  }

  /** An item whose last field is a secret. */
  secret<Item>(item: Item, fields: Field<Item>[]): void {
    this.details(item, fields);
    warn(`Copy the ${fields.at(-1)?.label.toLowerCase()} now. It will not be shown again.`);
  }

  /** A change that a line describes well enough, unless JSON was asked for. */
  done(message: string, data: object): void {
    succeed(message);
    if (this.json) writeJson(data);
  }
}
