import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { circlesOf, importsOf, readSources } from "./import-graph.js";

/** A folder, in `src` or in `assembly`, may import from its own layer and those before it. */
const LAYERS = [
  ["runtime"],
  ["math"],
  ["core"],
  ["assignment", "neighbors"],
  ["density", "hierarchical", "scores"],
  ["kmeans"],
  ["tables"],
  ["discover"],
  ["models"],
  ["index.ts"],
  ["formats", "plot", "distributed"],
  ["apps"],
];
const MOST_FOLDERS = 16;

const layerOf = (path) => LAYERS.findIndex((folders) => folders.includes(path.split("/")[0]));
const upwardOf = (imports) => imports.filter(({ file, target }) => target && layerOf(target) > layerOf(file));

describe.each(["src", "assembly"])("%s", (folder) => {
  const sources = readSources(folder);
  const imports = importsOf(sources);

  test("every file is in a layer, and every import is seen and leads to a file", () => {
    expect(Object.keys(sources).filter((file) => layerOf(file) < 0)).toEqual([]);
    const written = Object.values(sources).flatMap((text) => text.match(/(?:from |import\()"\.\.?\//g) ?? []);
    const relative = imports.filter(({ target }) => target);
    expect(relative.length).toBeGreaterThanOrEqual(written.length);
    expect(relative.filter(({ target }) => !(target in sources || target.includes("generated/")))).toEqual([]);
  });

  test("no import points up the layers", () => expect(upwardOf(imports)).toEqual([]));

  test("no files or folders import in a circle", () => {
    expect(circlesOf(imports)).toEqual([]);
  });
});

test("src has few folders, and assembly and test have the same names", () => {
  const foldersIn = (root) =>
    readdirSync(new URL(`../../${root}/`, import.meta.url), { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? entry.name : [],
    );
  const folders = foldersIn("src");
  const othersIn = (root) => foldersIn(root).filter((name) => !folders.includes(name));
  expect(folders.length).toBeLessThanOrEqual(MOST_FOLDERS);
  expect(othersIn("assembly")).toEqual([]);
  expect(othersIn("test")).toEqual(["hosts", "project", "support"]);
});

describe("the checks themselves", () => {
  test.each([
    ["a type import", 'import type { A } from "./a.js";'],
    ["an import of several lines", 'import {\n  a,\n  type A,\n} from "./a.js";'],
    ["an export", 'export * from "./a.js";'],
    ["an import for its effect", 'import "./a.js";'],
    ["a lazy import", 'const load = () => import("./a.js");'],
    ["AssemblyScript's form", 'import { a } from "./a";'],
  ])("find a circle of files that is closed by %s", (_, closing) => {
    const sources = { "x/a.ts": 'import { b } from "./b.js";', "x/b.ts": 'import { c } from "./c.js";', "x/c.ts": "" };
    expect(circlesOf(importsOf(sources))).toEqual([]);
    expect(circlesOf(importsOf({ ...sources, "x/c.ts": closing }))).toEqual(["x/a.ts → x/b.ts → x/c.ts → x/a.ts"]);
  });

  test.each(["", "outer/"])("find a circle of folders whose files make none, under '%s'", (root) => {
    const sources = { [`${root}x/a.ts`]: 'import "../y/b.js";', [`${root}y/c.ts`]: 'import "../x/d.js";' };
    expect(circlesOf(importsOf(sources))).toEqual([`${root}x → ${root}y → ${root}x`]);
  });

  test("find an import up the layers", () => {
    const sources = {
      "core/a.ts": 'import type { B } from "../kmeans/b.js";',
      "kmeans/c.ts": 'import "../math/d.js";',
    };
    expect(upwardOf(importsOf(sources)).map(({ file }) => file)).toEqual(["core/a.ts"]);
  });
});

const imports = importsOf(readSources("src"));

test("only the Node host, the command and partita/distributed use Node's modules, and only the runtime knows the host", () => {
  const mayUseNode = (file) => /^(apps\/cli|distributed)\//.test(file) || file === "runtime/hosts/node.ts";
  expect(imports.filter(({ file, name }) => name.startsWith("node:") && !mayUseNode(file))).toEqual([]);
  expect(imports.filter(({ file, name }) => name === "#host" && !file.startsWith("runtime/"))).toEqual([]);
});

test("only formats/ reads a Table's source", () => {
  const readers = Object.entries(readSources("src")).filter(([, text]) =>
    /[tT]able\.source\b|source.*\}: Table\b/.test(text),
  );
  expect(new Set(readers.map(([file]) => file.split("/")[0]))).toEqual(new Set(["formats"]));
});

test("the core depends on the loader and nothing else", () => {
  const packages = imports.filter(
    ({ file, name }) => layerOf(file) <= layerOf("index.ts") && !/^(\.|#|node:)/.test(name),
  );
  expect(packages.map(({ name }) => name)).toEqual(["@assemblyscript/loader"]);
});

test("a package's inner files are imported by its adapter alone, at a pinned version", () => {
  const { dependencies } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  const inner = imports.flatMap(({ file, name }) => {
    const owner = Object.keys(dependencies).find((each) => name.startsWith(`${each}/`) && name.endsWith(".js"));
    return owner ? [{ file, owner }] : [];
  });
  expect(inner.length).toBeGreaterThan(0);
  expect(inner.filter(({ file, owner }) => !file.endsWith(`/adapters/${owner}.ts`))).toEqual([]);
  expect(inner.filter(({ owner }) => !/^\d/.test(dependencies[owner]))).toEqual([]);
});
