// Borrows the whole terminal, and gives it back as it was however the process ends.

/** The alternate screen, a hidden cursor and no wrapping of lines; and the reverse. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
const CLEAR_REST = "\x1b[K";
const CLEAR_BELOW = "\x1b[J";

/** Signals that end or suspend the process with no `exit` event. Windows has only the first three. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP"] as const;

export class Screen {
  private entered = false;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  /**
   * Writes over what is on the screen, which flickers less than clearing it, and takes it over first if need be. Lines
   * must leave the last column free, or clearing their rest would take their last character too.
   */
  show(lines: string[]): void {
    if (!this.entered) this.enter();
    const rows = lines.map((line, row) => `\x1b[${row + 1};1H${line}${CLEAR_REST}`);
    this.stream.write(`${rows.join("")}${CLEAR_BELOW}`);
  }

  readonly leave = (): void => {
    if (!this.entered) return;
    this.entered = false;
    process.off("exit", this.leave);
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
    this.stream.write(LEAVE);
  };

  private enter(): void {
    this.entered = true;
    process.on("exit", this.leave);
    // First in line, so that whatever another listener prints stays on the screen.
    for (const signal of SIGNALS) process.prependListener(signal, this.onSignal);
    this.stream.write(ENTER);
  }

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.leave();
    // Listening took away the signal's usual effect. Unless the command has its own plans for it, that follows now.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
}
