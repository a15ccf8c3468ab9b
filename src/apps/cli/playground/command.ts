import { type Command, InvalidArgumentError } from "commander";
import { addExamples, wholeNumber } from "../flags.js";
import { USUAL_PORT } from "./port.js";

const LAST_PORT = 65535;

function portNumber(text: string): number {
  if (wholeNumber(0)(text) <= LAST_PORT) return Number(text);
  throw new InvalidArgumentError(`It must be at most ${LAST_PORT}.`);
}

export function addPlayground(program: Command): void {
  const command = program
    .command("playground")
    .description("Serve a page on which to cluster a file by hand. The data stays in the browser.")
    .option("--port <number>", `the port on 127.0.0.1, or 0 for any (default: ${USUAL_PORT} if it is free)`, portNumber)
    .action(async ({ port }: { port?: number }) => (await import("./serve.js")).servePlayground(port));
  addExamples(command, [["partita playground", "Print the address to open, and serve the page until Ctrl-C"]]);
}
