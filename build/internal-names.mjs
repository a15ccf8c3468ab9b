// Finds the property names of the core that nothing outside the package can see or supply.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";

/** The code that reads or writes objects which are not ours: the user's data, saved models, the binary and libraries. */
const BOUNDARY = /^src\/(core\/input|tables|models|formats|plot|runtime\/(engine|generated\/loader))/;
/** Common names that this code uses only on jobs, structs, option rules and other objects of the package's own. */
const OUR_OWN = `accepts address allocate below booleans centres chunkRows copy copyTo counts cursor distinct
  ensureRoom entryCount expects heap isPauseDue kernels least lengths magnitude magnitudes mark matrix members
  note numbers projections refuse resolution rewind sample scatter shareUnit shares single starts struct sums
  texts totalWeight u8 uniform unread zeros`.split(/\s+/);
/** What the rest of the core uses of the host: an `AbortSignal` and a `WebAssembly.Memory`. */
const OF_THE_HOST = [
  "aborted",
  "addEventListener",
  "reason",
  "removeEventListener",
  "throwIfAborted",
  "buffer",
  "grow",
];
const DECLARED = /^[a-z ]*?\b(?:interface|type|class|function|const|enum) (\w+)/;

const withoutComments = (text) => text.replace(/^\s*(\/\*[\s\S]*?\*\/|\/\/.*)/gm, "");
const texts = new Map();
const read = (path) => texts.get(path) ?? texts.set(path, withoutComments(readFileSync(path, "utf8"))).get(path);
const wordsOf = (text) => text.match(/\w+/g) ?? [];
const filesUnder = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .map((path) => `${folder}/${path.replaceAll("\\", "/")}`)
    .filter((path) => pattern.test(path));

/** Every word of the declarations that the entry points export, and of those that these refer to. */
function publicWords(entryPoints) {
  const words = new Set();
  const seen = new Set();
  /** Without a name, it visits all that the file exports. */
  const visit = (path, name) => {
    if (seen.has(`${path} ${name}`)) return;
    seen.add(`${path} ${name}`);
    const beside = (from) => join(dirname(path), from.replace(/js$/, "d.ts"));
    for (const text of read(path).split(/^(?=\w)/m)) {
      const [, clause, from] = /^(?:import|export) (.*) from "(\..*)"/.exec(text) ?? [];
      if (from) {
        if (clause.includes("*") && (!name || text.startsWith("export") || wordsOf(clause).includes(name))) {
          visit(beside(from));
        }
        for (const [, original, local = original] of clause.matchAll(/(\w+)(?: as (\w+))?(?=,| })/g)) {
          if (!name || local === name) visit(beside(from), original);
        }
      } else if (!name || DECLARED.exec(text)?.[1] === name) {
        for (const [, inline, type] of text.matchAll(/import\("(\..*?)"\)\.(\w+)/g)) visit(beside(inline), type);
        for (const word of wordsOf(text)) words.add(word);
        for (const [word] of text.matchAll(/\b[A-Z]\w*|(?<=typeof )\w+/g)) visit(path, word);
      }
    }
  };
  for (const path of entryPoints) visit(path.replace(/^src(.*)ts$/, "dist/types$1d.ts"));
  return words;
}

/** The members of the language's own objects, from TypeScript's declarations of them. */
function builtInWords() {
  const paths = filesUnder("node_modules/@typescript", /\/lib\.es[\w.]*\.d\.ts$/);
  if (paths.length === 0) throw new Error("TypeScript's lib.es*.d.ts files are not under node_modules/@typescript");
  return paths.flatMap((path) => read(path).match(/\w+(?=\??[(:<])/g) ?? []);
}

/** The property names that some files use. */
async function propertiesOf(options) {
  const { mangleCache } = await build({ ...options, mangleProps: /./, mangleCache: {}, outdir: "dist", write: false });
  return Object.keys(mangleCache);
}

/**
 * A name is kept if it has any chance of meaning something to other code, even in one of its uses.
 * @param options Those of the build whose names are wanted. `dist/types` must be up to date.
 * @param {string[]} kernels Strings that name these are renamed too, and so do not count.
 */
export async function internalNames(options, kernels) {
  const { metafile, outputFiles } = await build({ ...options, minify: false, outdir: "dist", write: false });
  const files = Object.keys(metafile.inputs);
  const hosts = filesUnder("src/runtime", /(hosts\/[\w-]+|worker)\.ts$/);
  const boundary = await propertiesOf({ entryPoints: files.filter((path) => BOUNDARY.test(path)) });
  // A dependency's export, such as Arrow's `struct`, is a property only in the file that imports it.
  const withImports = (path) => [path, ...metafile.inputs[path].imports.map((imported) => imported.path)];
  const foreign = [...hosts, ...files.filter((path) => withImports(path).join().includes("node_modules/"))];
  const strings = outputFiles.flatMap(({ text }) => text.match(/(?<=["`])\w+(?=["`])/g) ?? []);
  const kept = new Set([
    ...boundary.filter((name) => !OUR_OWN.includes(name)),
    ...(await propertiesOf({ entryPoints: foreign })),
    ...strings,
  ]);
  for (const name of kernels) kept.delete(name);
  for (const name of [...publicWords(Object.values(options.entryPoints)), ...builtInWords(), ...OF_THE_HOST]) {
    kept.add(name);
  }
  // The members of enums and namespaces begin with a capital. esbuild inlines them, unless they are to be renamed.
  return (await propertiesOf(options)).filter((name) => /^[a-z]/.test(name) && !kept.has(name));
}
