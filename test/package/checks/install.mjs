import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { buildSync } from "esbuild";
import { filesUnder, snippetsIn } from "../../../scripts/snippets.mjs";
import { alone, fromGit, fromTarball, tarball, withMsw2 } from "../projects.mjs";
import { environment, root, run } from "../scratch.mjs";

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const tool = (name) => join(root, "node_modules/.bin", name);

/** What each entry point is chiefly for. keyward/vitest can be imported only under Vitest, and is tested there. */
const WITHOUT_PEERS = {
  keyward: "createClient",
  "keyward/mock": "createMock",
  "keyward/server": "createBackend",
};
const WITH_PEERS = { "keyward/msw": "handlers", "keyward/postgres": "postgresStore" };

function runExample(folder) {
  // Run as it stands, because a reader may paste it into a .js file.
  const [{ code }] = snippetsIn(join(root, "README.md"));
  writeFileSync(join(folder, "example.js"), code);
  assert.notEqual(run(folder, process.execPath, "example.js").trim(), "", "The example printed nothing.");
}

function checkImports(folder, entries) {
  for (const [entry, name] of Object.entries(entries)) {
    const code = `import { ${name} } from "${entry}"; console.log(typeof ${name});`;
    assert.equal(run(folder, process.execPath, "--input-type=module", "--eval", code).trim(), "function");
  }
}

/** The source files and packages that an import can reach. The build heads each file's code with its path. */
function reachedBy(folder, entry) {
  const { inputs } = buildSync({
    stdin: { contents: `export * from "${entry}";`, resolveDir: folder },
    absWorkingDir: folder,
    bundle: true,
    platform: "node",
    format: "esm",
    write: false,
    metafile: true,
  }).metafile;
  const files = Object.keys(inputs).filter((file) => file.startsWith("node_modules/"));
  const built = files.filter((file) => file.startsWith("node_modules/keyward/"));
  const text = built.map((file) => readFileSync(join(folder, file), "utf8")).join("\n");
  return {
    folders: [...new Set(text.match(/(?<=^\/\/ )[\w-]+(?=\/\S+\.ts$)/gm))].sort(),
    packages: [...new Set(files.map((file) => file.split("/")[1]))].sort(),
  };
}

export const installChecks = {
  async publint() {
    run(root, tool("publint"), "run", await tarball(), "--strict");
  },

  async attw() {
    run(
      root,
      tool("attw"),
      await tarball(),
      "--profile",
      "esm-only",
      "--exclude-entrypoints",
      "openapi.yaml",
    );
  },

  "the README's example, from the tarball": async () => runExample(await fromTarball()),
  "the README's example, from a git URL": async () => runExample(await fromGit()),

  async "the SDK, mock and server import with no peer installed"() {
    const folder = await alone();
    const peers = Object.keys(manifest.peerDependencies);
    assert.deepEqual(
      peers.filter((peer) => existsSync(join(folder, "node_modules", peer))),
      [],
    );
    checkImports(folder, WITHOUT_PEERS);
    const spec = run(
      folder,
      process.execPath,
      "--input-type=commonjs",
      "--print",
      'require.resolve("keyward/openapi.yaml")',
    );
    assert.match(readFileSync(spec.trim(), "utf8"), /^openapi: 3\.1/m);
  },

  async "the other entry points import with their peers"() {
    checkImports(await withMsw2(), WITH_PEERS);
  },

  async "importing keyward loads no backend code"() {
    const folder = await alone();
    assert.deepEqual(reachedBy(folder, "keyward"), {
      folders: ["src"],
      packages: ["keyward", "ky", "openapi-fetch"],
    });
    assert.deepEqual(reachedBy(folder, "keyward/mock").folders, ["mock-server", "src"]);
  },

  async "no dependency is copied into an entry point"() {
    const dist = join(await alone(), "node_modules/keyward/dist");
    const files = filesUnder(dist, ".js").filter((file) => !file.startsWith(join(dist, "console")));
    const sources = files.flatMap(
      (file) => readFileSync(file, "utf8").match(/(?<=^\/\/ )\S+\.[cm]?[jt]s$/gm) ?? [],
    );
    assert.ok(sources.includes("src/client.ts"), "The build no longer heads each file's code with its path.");
    assert.deepEqual(
      sources.filter((source) => !/^(src|mock-server)\//.test(source)),
      [],
    );
  },

  async "the commands run with no peer installed"() {
    const folder = await alone();
    const command = (name) => join(folder, "node_modules/.bin", name);
    for (const name of Object.keys(manifest.bin)) {
      assert.equal(run(folder, command(name), "--version").trim(), manifest.version);
    }

    const options = { cwd: folder, env: environment, stdio: ["ignore", "pipe", "inherit"], timeout: 60_000 };
    const server = spawn(command("keyward-server"), ["--port", "0", "--json"], options);
    const exit = once(server, "exit");
    try {
      const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
      const { url, fixtures } = JSON.parse(line);
      const answer = await fetch(`${url}/v1/me`, {
        headers: { "x-api-key": fixtures.acme.keys.search.secret },
      });
      assert.equal((await answer.json()).data.credential_id, fixtures.acme.keys.search.api_key_id);
    } finally {
      server.kill();
    }
    assert.deepEqual(await exit, [0, null]);
  },
};
