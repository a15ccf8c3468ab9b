import { channelsOf, colorOf } from "../../../plot/palette.js";

/** The levels of each channel in the 256-colour palette's cube. */
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];
/** The sixteen-colour palette without its greys, in an order like that of the full palette. */
const BASIC_COLORS = [34, 33, 32, 35, 36, 31, 94, 92, 95, 93, 96, 91];
/** Braille dots are thin and most terminals are dark, so colours go this far towards white. */
const LIGHTENING = 0.12;

export const BOLD = "1";
export const DIM = "2";
export const REVERSED = "7";

/** Writes in colour, as well as the terminal can. `depth` is in bits, and at 1 no style is ever written. */
export class Ink {
  constructor(private readonly depth: number) {}

  /** The style for a cluster, or for -1, a point that has none. */
  of(cluster: number): string {
    if (cluster < 0) return DIM;
    if (this.depth < 8) return String(BASIC_COLORS[cluster % BASIC_COLORS.length]);
    const channels = channelsOf(colorOf(cluster)).map((channel) => Math.round(channel + LIGHTENING * (255 - channel)));
    if (this.depth > 8) return `38;2;${channels.join(";")}`;
    const levels = channels.map((channel) => {
      const gaps = CUBE_LEVELS.map((level) => Math.abs(level - channel));
      return gaps.indexOf(Math.min(...gaps));
    });
    return `38;5;${16 + 36 * levels[0] + 6 * levels[1] + levels[2]}`;
  }

  write(text: string, style: string): string {
    return this.depth > 1 && style && text ? `\x1b[${style}m${text}\x1b[0m` : text;
  }
}
