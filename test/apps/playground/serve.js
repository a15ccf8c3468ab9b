import { spawn } from "node:child_process";
import { once } from "node:events";
import { COMMAND } from "../../support/cli.js";

/** Starts `partita playground` on a free port. Returns its address, and a function that ends it. */
export async function startPlayground() {
  const child = spawn(process.execPath, [COMMAND, "playground", "--port", "0"]);
  const [line] = await once(child.stdout, "data");
  return { address: new URL(String(line).trim()), end: () => child.kill() };
}
