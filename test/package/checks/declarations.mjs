import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { alone, withMsw2 } from "../projects.mjs";
import { root } from "../scratch.mjs";

const FOR_PAGES = ["keyward", "keyward/mock"];
const ALL = [...FOR_PAGES, "keyward/server", "keyward/msw", "keyward/vitest", "keyward/postgres"];
const RESOLUTIONS = [{ module: "nodenext" }, { module: "esnext", moduleResolution: "bundler" }];

const isOurs = (file) => file.fileName.includes("/node_modules/keyward/");

function compile(folder, entries, settings) {
  const file = join(folder, "entries.ts");
  writeFileSync(file, entries.map((entry, at) => `export * as entry${at} from "${entry}";\n`).join(""));
  const json = { strict: true, skipLibCheck: false, noEmit: true, target: "es2022", ...settings };
  const { options, errors } = ts.convertCompilerOptionsFromJson(json, folder);
  assert.deepEqual(errors, []);
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => folder };
  return { program: ts.createProgram([file], options, host), host, file };
}

function assertNone(diagnostics, host) {
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, host));
}

/** Where a declaration that the entry points lead to says `any`, or names a type that comes to `any`. */
function anyIn({ program, file }) {
  const checker = program.getTypeChecker();
  const seen = new Set();
  const found = [];

  function follow(symbol) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (seen.has(target)) return;
    seen.add(target);
    for (const declaration of target.declarations ?? []) {
      if (ts.isSourceFile(declaration)) checker.getExportsOfModule(target).forEach(follow);
      else if (isOurs(declaration.getSourceFile())) visit(declaration);
    }
  }

  function visit(node) {
    const isType =
      node.kind === ts.SyntaxKind.AnyKeyword ||
      ts.isTypeReferenceNode(node) ||
      ts.isIndexedAccessTypeNode(node);
    if (isType && checker.getTypeFromTypeNode(node).flags & ts.TypeFlags.Any) {
      const source = node.getSourceFile();
      found.push(`${source.fileName}:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}`);
    }
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) follow(symbol);
    ts.forEachChild(node, visit);
  }

  follow(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return { found, names: new Set(Array.from(seen, ({ name }) => name)) };
}

export const declarationChecks = {
  async "the declarations of the SDK and mock compile with no peer and no @types/node"() {
    for (const resolution of RESOLUTIONS) {
      const { program, host } = compile(await alone(), FOR_PAGES, { ...resolution, types: [] });
      assertNone(ts.getPreEmitDiagnostics(program), host);
    }
  },

  async "the server's declarations compile with no peer"() {
    const settings = { module: "nodenext", types: ["node"], typeRoots: [join(root, "node_modules/@types")] };
    const { program, host } = compile(await alone(), ["keyward/server"], settings);
    assertNone(ts.getPreEmitDiagnostics(program), host);
  },

  async "the declarations compile for Node, without the DOM's types"() {
    const { program, host } = compile(await withMsw2(), ALL, {
      module: "nodenext",
      lib: ["es2022"],
      types: ["node"],
    });
    // The peers' own declarations are theirs to get right.
    const files = program.getSourceFiles().filter((file) => isOurs(file) || !file.isDeclarationFile);
    assertNone(
      files.flatMap((file) => ts.getPreEmitDiagnostics(program, file)),
      host,
    );
  },

  async "no public type is any"() {
    const { found, names } = anyIn(compile(await withMsw2(), ALL, { module: "nodenext", types: ["node"] }));
    assert.deepEqual(found, []);
    for (const name of [
      "createClient",
      "key_prefix",
      "retryAfter",
      "mockOptions",
      "honoGuard",
      "postgresStore",
    ]) {
      assert.ok(names.has(name), `The search never reached ${name}.`);
    }
    return `${names.size} names`;
  },
};
