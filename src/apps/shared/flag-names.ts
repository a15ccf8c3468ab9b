// The library's options, as the command and the page name them.
import { rewordOptions } from "../../tables/wording.js";

export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** Names that are plain words count only where the library's messages have them. */
const OPTION_NAMES =
  /(?<=^|[ (])(m(in|ax)(Size|Weight|K)|minClusterSize|minSamples|maxIterations|maxStagnation|populationSize|timeLimit)\b|^(init|restarts)(?= must )|(?<= when )init\b|(?<=Raise )epsilon\b|^epsilon(?= must )/g;

/** An option, with any value as JavaScript spells it, as it is typed on a command line. */
function spellFlag(option: string, value = "true"): string {
  if (value === "false") return `--no-${flagOf(option).slice(2)}`;
  const flag = option === "k" ? "-k" : flagOf(option);
  return value === "true" ? flag : `${flag} ${value.replaceAll('"', "")}`;
}

/** Puts flags in place of the library's names for options, each between two of `mark`. */
export const inFlags = (message: string, mark = ""): string =>
  rewordOptions(message, (option, value) => mark + spellFlag(option, value) + mark).replace(
    OPTION_NAMES,
    (option) => mark + flagOf(option) + mark,
  );
