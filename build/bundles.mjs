// The JavaScript for each kind of host. Within one host's folder all entry points share one runtime.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build, transform } from "esbuild";

const MANIFEST = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

/** The exports map is the one list of entry points: "." is src/index.ts and "./plot" is src/plot/index.ts. */
export const ENTRY_POINTS = Object.fromEntries(
  Object.keys(MANIFEST.exports)
    .filter((subpath) => subpath !== "./package.json")
    .map((subpath) => (subpath === "." ? ["index", "src/index.ts"] : [subpath.slice(2), `src/${subpath}/index.ts`])),
);

/** `partita/distributed` needs files and sockets, so only Node's builds have it. */
const { distributed: _, ...PORTABLE_ENTRY_POINTS } = ENTRY_POINTS;

const COMMON = { entryPoints: ENTRY_POINTS, bundle: true, splitting: true, format: "esm", target: "es2022" };
const hostFile = (name) => ({ "#host": `./src/runtime/hosts/${name}.ts` });

/** For the builds that Jest loads in jsdom. */
const FOR_JSDOM = { inject: ["./src/runtime/hosts/missing-globals.ts"] };

/** Less text imports sooner. Names stay for stack traces, and lines stay short since Node prints the one that threw. */
const NODE = {
  ...COMMON,
  platform: "node",
  packages: "external",
  minifyWhitespace: true,
  lineLimit: 120,
  alias: hostFile("node"),
};

/**
 * Makes every entry point import the whole core. Otherwise the core is cut into a file for each set of entry points
 * that share a part of it, and each file adds a millisecond to the import.
 */
function importWholeCore({ onLoad }) {
  onLoad({ filter: /[\\/]src[\\/]\w+[\\/]index\.ts$/ }, ({ path }) => ({
    contents: `import "../index.js";${readFileSync(path, "utf8")}`,
    loader: "ts",
  }));
}

/** The library for Node. esbuild would drop that bare import if it heeded `sideEffects`. */
const NODE_LIBRARY = { ...NODE, ignoreAnnotations: true, plugins: [{ name: "whole-core", setup: importWholeCore }] };

/**
 * The command is a program of its own. In one build with the library, its lazy imports would cut the core into a dozen
 * files, each of which adds a millisecond to every user's import.
 */
async function buildNode(outdir) {
  await build({ ...NODE_LIBRARY, outdir });
  await build({ ...NODE, outdir, entryPoints: { cli: "src/apps/cli/main.ts" }, chunkNames: "cli-[name]-[hash]" });
}

/** Dependencies are bundled in, so that the files also load as they are, with no bundler or import map. */
const BROWSER = {
  ...COMMON,
  entryPoints: PORTABLE_ENTRY_POINTS,
  platform: "browser",
  minify: true,
  metafile: true,
  alias: hostFile("browser"),
};

/**
 * Leaves the binary as an import for the host's own bundler to turn into a compiled module. The whitespace stays, since
 * the annotations by which that bundler drops unused constants would go with it.
 */
const edge = (path) => ({
  ...BROWSER,
  minify: false,
  minifyIdentifiers: true,
  minifySyntax: true,
  alias: hostFile("edge"),
  plugins: [
    { name: "binary", setup: ({ onResolve }) => onResolve({ filter: /^#binary$/ }, () => ({ path, external: true })) },
  ],
});

/**
 * esbuild splits only ES modules, so the CommonJS files are converted from those one by one. Dependencies are bundled
 * in, because some have no CommonJS form.
 */
async function buildCommonJs(outdir) {
  const { outputFiles, metafile } = await build({
    ...NODE,
    ...FOR_JSDOM,
    outdir,
    packages: "bundle",
    external: Object.keys(MANIFEST.peerDependencies),
    metafile: true,
    write: false,
  });
  mkdirSync(outdir, { recursive: true });
  writeFileSync(`${outdir}/package.json`, `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
  // Test runners that load CommonJS in a sandbox refuse `import()`.
  const options = { format: "cjs", platform: "node", banner: '"use strict";', supported: { "dynamic-import": false } };
  for (const { path, text } of outputFiles) {
    const { code } = await transform(text, options);
    writeFileSync(`${outdir}/${basename(path)}`, code);
  }
  return { metafile };
}

/** The static page that `partita playground` serves. */
const buildPlayground = (outdir) =>
  build({
    ...BROWSER,
    outdir,
    splitting: false,
    loader: { ".html": "copy", ".svg": "copy" },
    entryPoints: {
      index: "src/apps/playground/static/index.html",
      icon: "src/apps/playground/static/icon.svg",
      style: "src/apps/playground/static/style.css",
      page: "src/apps/playground/page/main.ts",
      worker: "src/apps/playground/worker/main.ts",
    },
  });

/** The builds by their folders under dist/. One that has dependencies bundled in returns esbuild's `metafile`. */
export const BUNDLES = {
  node: buildNode,
  commonjs: buildCommonJs,
  browser: (outdir) => build({ ...BROWSER, ...FOR_JSDOM, outdir }),
  workerd: (outdir) => build({ ...edge("../partita.wasm"), outdir }),
  "edge-light": (outdir) => build({ ...edge("../partita.wasm?module"), outdir }),
  playground: buildPlayground,
};
