// The stages of `discover`, which the package does not export, bundled from the source as it is now.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("../../", import.meta.url));
const MODULES = [
  "discover/calibrated",
  "discover/candidates/density",
  "discover/candidates/propose",
  "discover/candidates/regions/agglomerate",
  "discover/choose",
  "discover/classify",
  "discover/metric-rows",
  "discover/evidence/agreement",
  "discover/evidence/cloud",
  "discover/network",
  "discover/rank",
  "discover/sample",
  "discover/score",
  "discover/select",
  "runtime/job",
  "tables/prepare/prepare",
];

export async function loadInternals() {
  const contents = MODULES.map((name) => `export * from "./src/${name}.js";`).join("\n");
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    format: "esm",
    platform: "node",
    alias: { "#host": "./src/runtime/hosts/node.ts" },
    absWorkingDir: root,
    write: false,
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}
