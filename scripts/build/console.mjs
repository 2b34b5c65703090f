import { copyFileSync } from "node:fs";
import { build } from "esbuild";
import { writeLicences } from "./licences.mjs";

const SOURCE = "mock-server/console";

/** Bundles the console with all that it needs, and writes the licences of what went in. */
export async function buildConsole(outdir) {
  const { metafile } = await build({
    entryPoints: [
      { in: `${SOURCE}/main.tsx`, out: "console" },
      { in: `${SOURCE}/styles/index.css`, out: "console" },
    ],
    outdir,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    banner: { js: "/*! The licences of the bundled packages are in licenses.txt. */" },
    external: ["/console/*"],
    metafile: true,
    logLevel: "warning",
  });
  for (const name of ["index.html", "icon.svg"]) copyFileSync(`${SOURCE}/${name}`, `${outdir}/${name}`);
  writeLicences(outdir, metafile);
}
