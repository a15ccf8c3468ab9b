import { keepMessages, Message } from "../../../runtime/message.js";
import type { Answer, Call } from "../worker/main.js";
import type { Workbench } from "../worker/workbench.js";

const worker = new Worker("worker.js", { type: "module" });
const waiting = new Map<number, (answer: Answer) => void>();
let calls = 0;
let failure: string | undefined;

worker.addEventListener("message", ({ data }: MessageEvent<Answer>) => {
  waiting.get(data.id)?.(data);
  waiting.delete(data.id);
});

worker.addEventListener("error", ({ message }) => {
  failure = `the page's worker failed${message ? ` (${message})` : ""}. Reload the page`;
  for (const [id, settle] of waiting) settle({ id, error: [failure] });
  waiting.clear();
});

const errorOf = (message: Message): Error => keepMessages(new Error(`${message}`), [message]);

/** Calls a method of the {@link Workbench} in the worker. */
export function ask<Name extends keyof Workbench>(
  name: Name,
  ...parameters: Parameters<Workbench[Name]>
): Promise<Awaited<ReturnType<Workbench[Name]>>> {
  return new Promise((resolve, reject) => {
    if (failure) throw new Error(failure);
    const id = calls++;
    waiting.set(id, (answer) =>
      "error" in answer ? reject(errorOf(new Message(answer.error))) : resolve(answer.value as never),
    );
    worker.postMessage({ id, name, parameters } satisfies Call);
  });
}

/** The same for a panel. If that leaves the page meanwhile, as when another file is dropped, there is no answer. */
export async function askWhileShown<Name extends keyof Workbench>(
  panel: Element,
  name: Name,
  ...parameters: Parameters<Workbench[Name]>
): Promise<Awaited<ReturnType<Workbench[Name]>> | undefined> {
  try {
    const answer = await ask(name, ...parameters);
    return panel.isConnected ? answer : undefined;
  } catch (error) {
    if (panel.isConnected) throw error;
    return undefined;
  }
}
