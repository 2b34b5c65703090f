import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

/** The layout of docs/architecture.md. A folder may import only from those on a lower line. */
const LINES = [
  ["mock-server/command"],
  ["mock-server/drill"],
  ["mock-server/server", "mock-server/console"],
  ["mock-server/mock"],
  ["mock-server/backend"],
  ["mock-server/guard"],
  ["mock-server/http"],
  ["mock-server/input", "mock-server/core"],
  ["mock-server/store", "mock-server/crypto"],
  ["src/cli"],
  ["src/terminal"],
  ["src/parse"],
  ["src/index"],
  ["src/client"],
  ["src/resources"],
  ["src/host", "src/credentials"],
  ["src/transport"],
  ["src/config"],
  ["src/errors"],
  ["src/generated"],
];

const root = new URL("../../", import.meta.url);
const files = ["src", "mock-server"].flatMap((folder) =>
  readdirSync(new URL(folder, root), { recursive: true })
    .map((path) => `${folder}/${path.replaceAll("\\", "/")}`)
    .filter((path) => /\.tsx?$/.test(path)),
);
const stem = (path) => path.replace(/\.[jt]sx?$/, "");

/** What each file imports of the project, types included. */
const imports = new Map(
  files.map((path) => [
    stem(path),
    ts
      .preProcessFile(readFileSync(new URL(path, root), "utf8"))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => stem(posix.join(posix.dirname(path), fileName))),
  ]),
);

// `Scope` widens a generated type, and the other generated types use it, so it counts as one of them.
const folderOf = (path) => (path === "src/scopes" ? "src/generated" : path.split("/", 2).join("/"));
const lineOf = (path) => LINES.findIndex((line) => line.includes(folderOf(path)));

/** The imports between two folders that `isWrong` picks out. */
function importsWhere(isWrong) {
  return [...imports].flatMap(([path, targets]) =>
    targets
      .filter((target) => folderOf(target) !== folderOf(path) && isWrong(path, target))
      .map((target) => `${path} → ${target}`),
  );
}

test("no file imports itself, however indirectly", () => {
  const circles = [];
  const done = new Set();
  const visit = (path, trail) => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(" → "));
    else if (!done.has(path)) {
      for (const next of imports.get(path) ?? []) visit(next, [...trail, path]);
      done.add(path);
    }
  };
  for (const path of imports.keys()) visit(path, []);
  expect(circles).toEqual([]);
});

test("every folder has a place in the layout", () => {
  expect(new Set([...imports.keys()].map(folderOf))).toEqual(new Set(LINES.flat()));
});

test("imports run one way through the layers", () => {
  expect(importsWhere((path, target) => lineOf(target) <= lineOf(path))).toEqual([]);
});

test("nothing imports the keyward command's own files", () => {
  expect(importsWhere((_, target) => folderOf(target) === "src/cli")).toEqual([]);
});

test("only the commands and drills import what needs a terminal", () => {
  const users = ["src/cli", "mock-server/command", "mock-server/drill"];
  expect(
    importsWhere((path, target) => folderOf(target) === "src/terminal" && !users.includes(folderOf(path))),
  ).toEqual([]);
});
