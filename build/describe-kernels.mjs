// Derives the TypeScript description of the binary from `assembly/`, so that no layout or signature is written twice.
// It covers each `@unmanaged export class`, each `export const enum`, and the functions that the binary exports.
import { existsSync, readdirSync, readFileSync } from "node:fs";

const SCALARS = new Set(["i32", "u32", "usize", "f32", "f64"]);

const withoutComments = (source) => source.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "");
const split = (list, separator) =>
  list
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);

function describeStruct(name, body, structNames) {
  const fields = split(body, ";").map((declaration) => {
    const [, field, type] = /^(\w+)!?: (\w+)$/.exec(declaration) ?? [];
    if (!SCALARS.has(type) && !structNames.has(type)) {
      throw new Error(`${name}: "${declaration}" is not a field of type ${[...SCALARS].join(", ")} or a struct`);
    }
    return { field, type: SCALARS.has(type) && type !== "usize" ? type : "u32" };
  });
  const names = fields.map(({ field }) => `"${field}"`).join(" | ");
  const layout = fields.flatMap(({ field, type }, place) => (type === fields[place - 1]?.type ? field : [type, field]));
  return `export const ${name} = /* @__PURE__ */ defineStruct<${names}>("${layout.join(" ")}");
export type ${name} = InstanceType<typeof ${name}>;`;
}

/** The binary exports what the `index.ts` of each of these folders does. */
export const kernelFolders = (root) =>
  readdirSync(root, { recursive: true })
    .map((name) => name.replaceAll("\\", "/"))
    .sort()
    .map((name) => `${root}/${name}`)
    .filter((folder) => existsSync(`${folder}/index.ts`));

function describeFunctions(folder) {
  const index = withoutComments(readFileSync(`${folder}/index.ts`, "utf8"));
  return [...index.matchAll(/export \{([^}]*)\} from "(.*?)"/g)].flatMap(([, names, path]) => {
    const source = withoutComments(readFileSync(`${folder}/${path}.ts`, "utf8"));
    return split(names, ",").map((name) => {
      const match = new RegExp(`export function ${name}\\(([^)]*)\\): (\\w+)`).exec(source);
      if (!match) throw new Error(`${path} does not export a function ${name}`);
      const parameters = split(match[1], ",").map((parameter) => `${parameter.split(":")[0]}: number`);
      return `  ${name}(${parameters.join(", ")}): ${match[2] === "void" ? "void" : "number"};`;
    });
  });
}

/** Returns the text of `src/runtime/generated/kernels.ts`. */
export function describeKernels(folder) {
  const source = readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .sort()
    .map((path) => withoutComments(readFileSync(`${folder}/${path}`, "utf8")))
    .join("\n");
  const structs = [...source.matchAll(/@unmanaged\s+export class (\w+) \{([^}]*)\}/g)];
  const structNames = new Set(structs.map(([, name]) => name));
  return [
    "// Generated from assembly/ by build/describe-kernels.mjs.",
    'import { defineStruct } from "../struct.js";',
    ...structs.map(([, name, body]) => describeStruct(name, body, structNames)),
    ...[...source.matchAll(/export const enum (\w+) \{([^}]*)\}/g)].map(
      ([, name, body]) => `export enum ${name} { ${split(body, ",").join(", ")} }`,
    ),
    `export interface Kernels {\n${kernelFolders(folder).flatMap(describeFunctions).join("\n")}\n}\n`,
  ].join("\n");
}
