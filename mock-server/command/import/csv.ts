import { CsvError, type Options, parse } from "csv-parse/sync";
import { misconfigured } from "../../../src/errors/errors.js";
import { parseHash } from "./cells.js";
import type { Header, RowSink } from "./sink.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** The header need not be first: a spreadsheet may have a title above it, and Excel a `sep=;` line. */
const MAX_HEADER_LINE = 20;
const LENIENT = { relax_column_count: true, relax_quotes: true, trim: true } as const;
/** A line break and then a hash inside one cell: an unclosed quote has taken in the rows below it. */
const SWALLOWED_ROW = /\n.*[\w+/-]{43}/;
/** What a hash looks like once it has lost some characters, or a spreadsheet has taken it for a formula. */
const DAMAGED_HASH = /^(?=.*\d)[\w+/=-]{32,}$|^#NAME\?$/;
const QUOTED_EMPTY_CELL = /[,;\t|\n]""[,;\t|\n]|^""|""$/;
const OPEN_QUOTE = "It has a quote that is not closed, or is out of place.";

function splitLine(line: string, delimiter: string): string[] {
  return parse(line, { ...LENIENT, delimiter, skip_records_with_error: true })[0] ?? [];
}

/** The header is the first line that names a hash column. Its delimiter is the one that gives it the most columns. */
function findHeader(lines: string[], sink: RowSink): { index: number; delimiter: string; header: Header } {
  for (const [index, line] of lines.entries()) {
    const [best] = DELIMITERS.map((delimiter) => ({
      index,
      delimiter,
      header: sink.header(splitLine(line, delimiter)),
    }))
      .filter(({ header }) => header.columns.fields.has("hash"))
      .sort((a, b) => b.header.names.length - a.header.names.length);
    if (best) return best;
  }
  return misconfigured(
    "It has no header with a hash column. Its first line should be like: hash,name,scopes,expires_at",
  );
}

/** Tells a key's row from a title, without relying on its quotes or its delimiter being right. */
function isKeyRow(line: string, delimiter: string, hashColumn: number): boolean {
  if (line.split(/[,;\t|"]/).some((cell) => parseHash(cell.trim()))) return true;
  const cells = splitLine(line, delimiter);
  return cells.filter(Boolean).length > 1 && DAMAGED_HASH.test(cells[hashColumn] ?? "");
}

export function readCsv(text: string, sink: RowSink): void {
  const top = text.split("\n", MAX_HEADER_LINE);
  const { index, delimiter, header } = findHeader(top, sink);
  const headerLine = index + 1;
  const hashColumn = header.columns.fields.get("hash") as number;
  for (const [above, title] of top.slice(0, index).entries()) {
    if (isKeyRow(title, delimiter, hashColumn))
      sink.unreadable(above + 1, `It is a key's row above the header. Move it below line ${headerLine}.`);
  }

  const body = text.slice(top.slice(0, headerLine).join("\n").length + 1);
  /** The line on which the current row starts. A quoted cell may hold line breaks. */
  let line = headerLine + 1;
  /** The columns that the current row has in quotes. */
  const quoted = new Set<unknown>();
  // A row may leave out its last cells. But a short last row with no line end may have been cut off before its expiry.
  const unterminatedLine = text.endsWith("\n") ? undefined : text.split("\n").length;

  // PostgreSQL writes a null as nothing and an empty string as "". A program that quotes even the hash quotes every
  // cell, so its "" is only a blank.
  const toCell = (cell: string, column: number) =>
    cell || (quoted.has(column) && !quoted.has(hashColumn) ? "" : null);

  function readRow(cells: string[]): void {
    const isBlank = cells.every((cell) => !cell.trim());
    // Files that were joined end to end repeat the header.
    if (isBlank || header.names.every((name, column) => name === cells[column])) return;
    if (cells.some((cell) => SWALLOWED_ROW.test(cell))) sink.unreadable(line, OPEN_QUOTE);
    else if (cells.slice(header.names.length).some((cell) => cell.trim())) {
      const advice = `Put quotes around a cell that holds ${JSON.stringify(delimiter)}.`;
      sink.unreadable(line, `It has more cells than the header. ${advice}`);
    } else if (line === unterminatedLine && cells.length < header.names.length) {
      sink.unreadable(line, "It has fewer cells than the header, and no line end. Is the file whole?");
    } else sink.row(line, header, cells.map(toCell));
  }

  const noteQuotes: Options["cast"] = (cell, { quoting, column }) => {
    if (quoting) quoted.add(column);
    return cell;
  };

  try {
    parse(body, {
      ...LENIENT,
      delimiter,
      record_delimiter: "\n",
      // Only when needed, because a `cast` function makes parsing several times slower.
      cast: QUOTED_EMPTY_CELL.test(body) && noteQuotes,
      on_record(cells, { lines }) {
        readRow(cells);
        quoted.clear();
        line = headerLine + 1 + lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    sink.unreadable(line, `${OPEN_QUOTE} The rest cannot be read.`);
  }
}
