// Some peers and recipes need Node 24, which Debian 12 does not have.
import { join, resolve } from "node:path";
import { once, run, scratch } from "./scratch.mjs";

const PACKAGE = "nodejs=24.16.0";

function install() {
  const prefix = join(scratch, "node-24");
  const flags = ["--yes", "--quiet", "--override-channels", "--channel", "conda-forge", "--prefix", prefix];
  try {
    run(scratch, "micromamba", "create", ...flags, PACKAGE);
  } catch (error) {
    const mend = "Put micromamba on the PATH, or set KEYWARD_TEST_NODE_24 to the path of a Node 24.";
    throw new Error(`Node 24 could not be installed. ${mend}\n${error.message}`);
  }
  return join(prefix, "bin/node");
}

/** The path of a Node 24: the one in KEYWARD_TEST_NODE_24, or else conda-forge's. */
export const node24 = once(() => {
  const given = process.env.KEYWARD_TEST_NODE_24;
  const node = given ? resolve(given) : install();
  const version = run(scratch, node, "--version").trim();
  if (!version.startsWith("v24.")) throw new Error(`${node} is Node ${version}, not Node 24.`);
  return node;
});
