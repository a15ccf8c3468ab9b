import { isInteractive } from "../terminal.js";

/** A run that ends sooner than this shows no bar. */
const QUIET_MILLISECONDS = 200;
const REDRAW_MILLISECONDS = 80;
const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[2K";

/** A bar on standard error, if that is a terminal. It leaves nothing behind. */
export class ProgressBar {
  readonly isShown = isInteractive(process.stderr);
  private nextDraw = performance.now() + QUIET_MILLISECONDS;
  private fraction = 0;
  private drawn = false;

  /** An estimate may step back, but the bar does not. */
  update(fraction: number, note: string): void {
    this.fraction = Math.min(1, Math.max(this.fraction, fraction));
    if (!this.isShown || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MILLISECONDS;
    const bar = "█".repeat(Math.round(this.fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const line = `${bar} ${String(Math.floor(100 * this.fraction)).padStart(3)}%  ${note}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.drawn = true;
  }

  clear(): void {
    if (this.drawn) process.stderr.write(CLEAR_LINE);
    this.drawn = false;
  }
}
