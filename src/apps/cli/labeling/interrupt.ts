/** Runs a search that the first Ctrl-C asks to stop. A second one ends the process as usual. */
export async function withInterrupt<Result>(search: (stopSignal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  process.once("SIGINT", stop);
  try {
    return await search(controller.signal);
  } finally {
    process.off("SIGINT", stop);
  }
}
