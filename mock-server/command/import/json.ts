import { misconfigured } from "../../../src/errors/errors.js";
import { findMistake, itemsOf, membersOf, parseJson, textOf } from "./json-source.js";
import type { Cell, Header, RowSink } from "./sink.js";

const COMMENT_LINE = /(?<=^|\n)[ \t]*(?:#|\/\/)[^\n]*/g;

function toCell(json: string): Cell {
  if (json === "null") return null;
  return json.startsWith("[") || json.startsWith("{") ? { json } : textOf(json);
}

function refuseArray(text: string): never {
  const mistake = findMistake(text);
  if (!mistake) misconfigured("It starts as a JSON array, but is not valid JSON. Is it whole?");
  return misconfigured(
    `On line ${text.slice(0, mistake.index).split("\n").length} it has ${mistake.problem}.`,
  );
}

/** JSON Lines, or one array of objects. */
export function readJson(source: string, sink: RowSink): void {
  const text = source.replace(COMMENT_LINE, "");
  let header: Header | undefined;
  function readRow(at: number, json: string): void {
    const members = membersOf(json);
    const names = members.map(([name]) => name);
    if (!header || names.join("\n") !== header.names.join("\n")) header = sink.header(names);
    sink.row(
      at,
      header,
      members.map(([, source]) => toCell(source)),
    );
  }

  if (/^\s*\[/.test(text)) {
    if (!parseJson(text)) refuseArray(text);
    sink.unit = "item";
    let at = 0;
    for (const item of itemsOf(text)) {
      if (item.startsWith("{")) readRow(++at, item);
      else sink.unreadable(++at, "It is not a JSON object.");
    }
    return;
  }
  for (const [index, line] of text.split("\n").entries()) {
    const json = line.trim();
    if (json.startsWith("{") && parseJson(json)) readRow(index + 1, json);
    else if (json) {
      const mistake = findMistake(json);
      sink.unreadable(
        index + 1,
        mistake ? `It has ${mistake.problem}.` : "It is not a JSON object on a line of its own.",
      );
    }
  }
}
