import { CsvError, parse } from "csv-parse/sync";
import { misconfigured } from "../../../src/errors/errors.js";
import { hasHash } from "./columns.js";
import type { Header, RowSink } from "./sink.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** A spreadsheet may have a title above its header, and Excel a `sep=;`. */
const HEADER_WITHIN = 20;
const FORGIVING = { relax_column_count: true, relax_quotes: true, trim: true } as const;
/** A quote that is left open takes in the rows below it, hashes and all, as far as the next quote. */
const SWALLOWED_ROW = /\n.*[\w+/-]{43}/;
const OPEN_QUOTE = "It has a quote that is not closed, or is out of place.";

function cellsOf(line: string, delimiter: string): string[] {
  return parse(line, { ...FORGIVING, delimiter, skip_records_with_error: true })[0] ?? [];
}

/** The header is the first line that names a hash column, and the delimiter is the one with which it does. */
function findHeader(lines: string[], sink: RowSink): { at: number; delimiter: string; header: Header } {
  for (const [at, line] of lines.entries()) {
    const [best] = DELIMITERS.map((delimiter) => ({
      at,
      delimiter,
      header: sink.header(cellsOf(line, delimiter)),
    }))
      .filter(({ header }) => hasHash(header.layout))
      .sort((a, b) => b.header.names.length - a.header.names.length);
    if (best) return best;
  }
  return misconfigured(
    "It has no header with a hash column. Its first line should be like: hash,name,scopes,expires_at",
  );
}

export function readCsv(text: string, sink: RowSink): void {
  const top = text.split("\n", HEADER_WITHIN);
  const { at, delimiter, header } = findHeader(top, sink);
  const body = text.slice(top.slice(0, at + 1).join("\n").length + 1);
  /** Where the row being read starts. A quoted cell may hold line breaks. */
  let line = at + 2;
  // A row may leave its last cells out, but one that was cut off may have lost its expiry.
  const unendedLine = text.endsWith("\n") ? undefined : text.split("\n").length;

  function take(cells: string[]): void {
    const isBlank = cells.every((cell) => !cell.trim());
    // Files that were joined end to end repeat the header.
    if (isBlank || header.names.every((name, column) => name === cells[column])) return;
    if (cells.some((cell) => SWALLOWED_ROW.test(cell))) sink.unreadable(line, OPEN_QUOTE);
    else if (cells.slice(header.names.length).some((cell) => cell.trim())) {
      const advice = `Put quotes around a cell that holds ${JSON.stringify(delimiter)}.`;
      sink.unreadable(line, `It has more cells than the header. ${advice}`);
    } else if (line === unendedLine && cells.length < header.names.length) {
      sink.unreadable(line, "It has fewer cells than the header, and no line end. Is the file whole?");
    } else sink.row(line, header, cells);
  }

  try {
    parse(body, {
      ...FORGIVING,
      delimiter,
      record_delimiter: "\n",
      on_record(cells, { lines }) {
        take(cells);
        line = at + 2 + lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    sink.unreadable(line, `${OPEN_QUOTE} The rest cannot be read.`);
  }
}
