import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";

// A project with `declaration: true` must be able to export whatever it gets from the package.
// The compiler can name a type only through an entry point that it has loaded, so each file imports just one.
const USERS = {
  keyward: `
    import { createClient } from "keyward";
    export const { auth, keys, as, fetch, api } = createClient();
    export const { create, update, list } = keys;`,
  "keyward/mock": `
    import { createMock } from "keyward/mock";
    export const mock = await createMock();
    export const { admin, guard, route, fetch, verify, client, fixtures, faults, clock, requests } = mock;`,
  "keyward/vitest": `
    import { test as base } from "keyward/vitest";
    export const test = base.extend({ mockOptions: { now: "2030-01-01" } });`,
  "keyward/server": `
    import { createBackend } from "keyward/server";
    export const { admin, guard, fetch, verify } = await createBackend();
    export const keys = await admin.listUserKeys("usr_1");`,
};

const root = fileURLToPath(new URL("../..", import.meta.url));
let project;

beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "keyward-naming-"));
  for (const path of ["package.json", "dist/types"])
    cpSync(join(root, path), join(project, "node_modules/keyward", path), { recursive: true });
  for (const name of ["openapi-fetch", "vitest"])
    symlinkSync(join(root, "node_modules", name), join(project, "node_modules", name), "junction");
});

afterAll(() => rmSync(project, { recursive: true, force: true }));

test.each(Object.entries(USERS))("what comes from %s can be exported again", (_, code) => {
  const path = join(project, "user.mts");
  writeFileSync(path, code);
  const settings = { strict: true, declaration: true, module: "nodenext", target: "es2022", types: [] };
  const program = ts.createProgram([path], ts.convertCompilerOptionsFromJson(settings, project).options);
  const file = program.getSourceFile(path);
  const problems = [...program.getSemanticDiagnostics(file), ...program.getDeclarationDiagnostics(file)];
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
});
