// Turns the script and the styles of the report's page into strings, each with the hash by which the page allows it.
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const GENERATED = "src/apps/report/generated";
const OPTIONS = {
  bundle: true,
  minify: true,
  format: "iife",
  target: ["es2022", "chrome111", "safari16.4", "firefox113"],
  write: false,
  metafile: true,
};

/** Returns the esbuild results, whose `metafile`s name the dependencies that are bundled. */
export function buildReportPage() {
  mkdirSync(GENERATED, { recursive: true });
  return Promise.all(
    Object.entries({ script: "main.ts", style: "style.css" }).map(async ([name, file]) => {
      const result = await build({ ...OPTIONS, entryPoints: [`src/apps/report/page/${file}`] });
      const { text } = result.outputFiles[0];
      const hash = `sha256-${createHash("sha256").update(text).digest("base64")}`;
      const source = `// Generated from src/apps/report/page/${file} by build/report-page.mjs.
export const ${name.toUpperCase()}: { text: string; hash: string } = ${JSON.stringify({ text, hash })};\n`;
      writeFileSync(`${GENERATED}/${name}.ts`, source);
      return result;
    }),
  );
}
