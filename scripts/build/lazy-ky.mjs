import { build } from "esbuild";

/**
 * ky makes a `Request` as it is imported, and so has Node load all of `fetch`: a third of a cold start. This puts
 * its code inside `loadKy`. An `import()` would defer it too, but the first retry would then wait on a disk or a
 * network, which fake timers do not do, and an outage may not allow.
 */
export async function lazyKy() {
  const { outputFiles, metafile } = await build({
    stdin: { contents: 'import ky from "ky"; loadedKy = ky;', resolveDir: process.cwd() },
    bundle: true,
    format: "esm",
    target: "es2022",
    metafile: true,
    write: false,
  });
  const contents = `let loadedKy;
    export function loadKy() {
      if (!loadedKy) { ${outputFiles[0].text} }
      return loadedKy;
    }`;
  const setup = ({ onLoad }) => onLoad({ filter: /[\\/]load-ky\.ts$/ }, () => ({ contents }));
  return { plugin: { name: "lazy-ky", setup }, metafile };
}
