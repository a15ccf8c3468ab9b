// The page's worker. Reading, clustering and writing all happen here, so the page's own thread only draws.
import { messageOf } from "../../../runtime/errors.js";
import type { MessageParts } from "../../../runtime/message.js";
import { Workbench } from "./workbench.js";

export interface Call {
  id: number;
  name: keyof Workbench;
  parameters: unknown[];
}

export type Answer = { id: number; value: unknown } | { id: number; error: MessageParts };

const workbench = new Workbench();

addEventListener("message", async ({ data: { id, name, parameters } }: MessageEvent<Call>) => {
  try {
    postMessage({ id, value: await Reflect.apply(workbench[name], workbench, parameters) } satisfies Answer);
  } catch (error) {
    postMessage({ id, error: error instanceof Error ? messageOf(error).parts : [String(error)] } satisfies Answer);
  }
});
