import { BOLD, type Ink, REVERSED } from "./ink.js";

const BLANK_PATTERN = 0x2800;
/** The bit of each dot in a Braille character, by row and then column. */
const DOT_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

/** A grid of characters, each of which shows 2×4 dots in one colour. Places are shares, from the top left. */
export class Braille {
  private readonly dots: Uint8Array;
  private readonly clusters: Int32Array;
  private readonly leads: Int32Array;
  private readonly letters = new Map<number, string>();

  constructor(
    private readonly columns: number,
    private readonly rows: number,
  ) {
    this.dots = new Uint8Array(columns * rows);
    this.clusters = new Int32Array(columns * rows);
    this.leads = new Int32Array(columns * rows);
  }

  /** A character takes the colour of most of its points, by Boyer and Moore's running vote. */
  addDot(across: number, down: number, cluster: number): void {
    const [x, y] = [cellOf(across, 2 * this.columns), cellOf(down, 4 * this.rows)];
    const cell = (y >> 2) * this.columns + (x >> 1);
    this.dots[cell] |= DOT_BITS[2 * (y & 3) + (x & 1)];
    if (this.leads[cell] === 0) this.clusters[cell] = cluster;
    this.leads[cell] += this.clusters[cell] === cluster ? 1 : -1;
  }

  /**
   * Writes over the dots, around a place, in the terminal's own colours reversed. Two numbers that touched would read as
   * one, so the later becomes a plus sign.
   */
  addLabel(across: number, down: number, text: string): void {
    const { columns, letters } = this;
    const rowStart = cellOf(down, this.rows) * columns;
    const start = rowStart + Math.min(cellOf(across - (text.length - 1) / 2 / columns, columns), columns - text.length);
    const touched = Array.from({ length: text.length + 2 }, (_, offset) => start - 1 + offset);
    const own = rowStart + cellOf(across, columns);
    if (!touched.some((cell) => letters.has(cell))) {
      for (let offset = 0; offset < text.length; offset++) letters.set(start + offset, text[offset]);
    } else if (!letters.has(own)) letters.set(own, "+");
  }

  line(row: number, ink: Ink): string {
    let [line, run, runStyle] = ["", "", ""];
    for (let cell = row * this.columns; cell < (row + 1) * this.columns; cell++) {
      const letter = this.letters.get(cell);
      const style = letter ? `${BOLD};${REVERSED}` : this.dots[cell] ? ink.of(this.clusters[cell]) : "";
      if (style !== runStyle) [line, run, runStyle] = [line + ink.write(run, runStyle), "", style];
      run += letter ?? (this.dots[cell] ? String.fromCharCode(BLANK_PATTERN + this.dots[cell]) : " ");
    }
    return (line + ink.write(run, runStyle)).trimEnd();
  }
}

/** Which of `count` equal parts a share falls in. What lies outside goes to the nearest. */
export function cellOf(share: number, count: number): number {
  return Math.max(0, Math.min(count - 1, Math.floor(share * count)));
}
