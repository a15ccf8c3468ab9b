// Plays a run in the terminal while it goes on. Its last picture stays on the screen, above the summary.
import { setTimeout as sleep } from "node:timers/promises";
import type { Matrix } from "../../../core/input/matrix.js";
import type { Clustering, Progress } from "../../../core/types.js";
import type { Hierarchy, HierarchyProgress } from "../../../hierarchical/types.js";
import { Film, nextStill, STILL_MILLISECONDS, type Still } from "../../../plot/film.js";
import { formatDuration } from "../../../plot/text.js";
import { createView, type View, type ViewOptions } from "../../../plot/view.js";
import { usesColor } from "../terminal.js";
import { Ink } from "./ink.js";
import { drawPicture, type Window } from "./picture.js";
import { Screen } from "./screen.js";

/** More points than a large window has dots for would only slow the run. */
const MOST_POINTS = 20_000;
/** For a terminal that does not know its size. */
const USUAL_WINDOW: Window = { columns: 80, rows: 24 };
/** The last picture leaves this many rows for the summary, if it can keep as many for itself. */
const SUMMARY_ROWS = 14;
const LEAST_ROWS = 18;
/** Drawing shares a thread with the run, and rests this many times as long as it took. */
const REST = 4;
/** The result stays in view as long as this many steps. */
const RESULT_STILLS = 8;

const { stderr } = process;

const currentWindow = (): Window => ({
  columns: Math.max(1, (stderr.columns || USUAL_WINDOW.columns) - 1),
  rows: stderr.rows || USUAL_WINDOW.rows,
});

/** Shows the steps until the run is over and the last has been seen, or it is cut short. */
async function play(film: Film, view: View, ink: Ink, isOver: () => boolean, isCut: () => boolean): Promise<void> {
  const screen = new Screen(stderr);
  let shown = -1;
  let still: Still | undefined;
  try {
    while (!isCut() && !(isOver() && shown === film.length - 1)) {
      const start = performance.now();
      const next = nextStill(shown, film.length);
      if (next !== shown) still = film.still(next);
      shown = next;
      const status = isOver()
        ? "replay · Ctrl-C skips"
        : `${formatDuration(film.stopwatch.milliseconds)} · Ctrl-C stops`;
      screen.show(drawPicture(currentWindow(), view, still, status, ink));
      const spent = performance.now() - start;
      await sleep(Math.max(STILL_MILLISECONDS - spent, isOver() ? 0 : REST * spent));
    }
    for (let held = 0; held < RESULT_STILLS && !isCut(); held++) await sleep(STILL_MILLISECONDS);
  } finally {
    screen.leave();
  }
}

/** Standard error must be a terminal. */
export async function watch<Result extends Clustering | Hierarchy>(
  points: Matrix,
  about: Omit<ViewOptions, "limit">,
  stopSignal: AbortSignal,
  run: (onProgress: (progress: Progress | HierarchyProgress) => void) => Promise<Result>,
): Promise<Result> {
  const view = createView(points, { ...about, limit: MOST_POINTS });
  const film = new Film(view, about.metric);
  const ink = new Ink(usesColor(stderr) ? Math.max(4, stderr.getColorDepth()) : 1);
  let [isOver, hasFailed] = [false, false];
  const running = run((progress) => film.record(progress)).then((result) => {
    film.finish(result);
    isOver = true;
    return result;
  });
  running.catch(() => {
    hasFailed = true;
  });
  await play(
    film,
    view,
    ink,
    () => isOver,
    () => hasFailed || stopSignal.aborted,
  );
  const result = await running;

  const { columns, rows } = currentWindow();
  const window = { columns, rows: Math.max(rows - SUMMARY_ROWS, Math.min(rows - 1, LEAST_ROWS), 1) };
  stderr.write(
    `${drawPicture(window, view, film.still(film.length - 1), "", ink)
      .join("\n")
      .trimEnd()}\n\n`,
  );
  return result;
}
