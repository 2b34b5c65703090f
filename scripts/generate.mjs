// Writes the code that follows from openapi.yaml. With --check, fails if any of it is stale.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { parse } from "yaml";
import { readOperations } from "./generate/operations.mjs";
import {
  builtInScopeModule,
  documentModule,
  enumsModule,
  operationsModule,
  scopesModule,
} from "./generate/tables.mjs";
import { modelsModule, schemaModule } from "./generate/types.mjs";
import { validatorsModule } from "./generate/validators.mjs";

const BANNER = "// Generated from openapi.yaml by `npm run generate`. Do not edit.\n";

const spec = parse(readFileSync("openapi.yaml", "utf8"));
if (spec.info.version !== JSON.parse(readFileSync("package.json", "utf8")).version) {
  throw new Error("openapi.yaml and package.json must have the same version.");
}
const operations = readOperations(spec);
const files = {
  "src/generated/schema.ts": await schemaModule(spec),
  "src/generated/models.ts": await modelsModule(spec),
  "src/generated/enums.ts": enumsModule(spec),
  "src/generated/built-in-scope.ts": builtInScopeModule(spec),
  "src/generated/version.ts": `export const version = ${JSON.stringify(spec.info.version)};\n`,
  "mock-server/http/generated/operations.ts": operationsModule(operations),
  "mock-server/core/generated/scopes.ts": scopesModule(spec),
  "mock-server/http/generated/validators.ts": await validatorsModule(spec, operations),
  "mock-server/http/generated/document.ts": documentModule(spec),
};

for (const [path, code] of Object.entries(files)) {
  if (!process.argv.includes("--check")) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, BANNER + code);
  } else if (!existsSync(path) || readFileSync(path, "utf8") !== BANNER + code) {
    console.error(`${path} is stale. Run: npm run generate`);
    process.exitCode = 1;
  }
}
