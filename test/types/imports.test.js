import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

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

// These types are defined by each other: a client has resources that make clients, and a host extends the scopes.
const RECURSIVE = /^src\/resources\/\w+ → src\/client$|^src\/scopes → src\/generated\/models$/;

test("no file imports itself, however indirectly", () => {
  const circles = [];
  const done = new Set();
  const visit = (path, trail) => {
    if (trail.includes(path)) circles.push([...trail.slice(trail.indexOf(path)), path].join(" → "));
    else if (!done.has(path)) {
      for (const next of imports.get(path) ?? [])
        if (!RECURSIVE.test(`${path} → ${next}`)) visit(next, [...trail, path]);
      done.add(path);
    }
  };
  for (const path of imports.keys()) visit(path, []);
  expect(circles).toEqual([]);
});

test("imports run one way through the layers", () => {
  const layers = [
    /^src/,
    /^mock-server\/store/,
    /^mock-server\/core/,
    /^mock-server\/http/,
    /^mock-server\/(testing|node|drill)/,
  ];
  const layerOf = (path) => layers.findIndex((pattern) => pattern.test(path));
  const upward = [...imports].flatMap(([path, targets]) =>
    targets
      .filter((target) => layerOf(path) >= 0 && layerOf(target) > layerOf(path))
      .map((target) => `${path} → ${target}`),
  );
  expect(upward).toEqual([]);
});
