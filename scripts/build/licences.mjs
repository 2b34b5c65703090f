import { readdirSync, readFileSync, writeFileSync } from "node:fs";

function notice(folder) {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} is bundled, but has no licence file.`);
  return `${name} ${version}\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}\n`;
}

/** The folders of the packages that have code in the bundle. */
function bundledPackages({ outputs }) {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [...new Set(folders)].sort();
}

/** Writes the licence of Keyward, and of each package that went into a bundle. */
export function writeLicences(outdir, metafile) {
  const notices = [".", ...bundledPackages(metafile)].map(notice);
  writeFileSync(`${outdir}/licenses.txt`, notices.join(`\n${"-".repeat(80)}\n\n`));
}
