// What the page says above and below the panels.

import { markup } from "../../../plot/markup.js";
import { countOf, formatDuration } from "../../../plot/text.js";
import { messageOf } from "../../../runtime/errors.js";
import { inFlags } from "../../../runtime/flag-wording.js";
import { Message, type MessageParts } from "../../../runtime/message.js";
import type { Outcome } from "../settings.js";
import { byId, fill } from "./dom.js";

/** Objectives closer than this share are the same but for rounding. */
const SAME = 1e-9;

/** Which of the two places now show a message that names a flag. */
const namesFlag = { error: false, warnings: false };

function wordFor(place: keyof typeof namesFlag, messages: MessageParts[]): string[] {
  namesFlag[place] = messages
    .flat()
    .some((part) => typeof part !== "string" && ["option", "remedy"].includes(part.type));
  byId("flags").hidden = !namesFlag.error && !namesFlag.warnings;
  return [...new Set(messages.map((parts) => inFlags(new Message(parts))))];
}

export function say(place: "title" | "status" | "notes", text: string): void {
  byId(place).textContent = text;
}

/** With no error, it clears the last one. */
export function showError(error?: Error): void {
  byId("error").textContent = wordFor("error", error ? [messageOf(error).parts] : []).join("");
}

export function warn(warnings: MessageParts[]): void {
  fill(
    byId("warnings"),
    wordFor("warnings", warnings).map((warning) => markup`<li><b>Warning:</b> ${warning}</li>`),
  );
}

const VERDICTS = {
  clear: " They stand well apart.",
  weak: " They touch or rest on few rows, so take them as one useful division among others.",
  none: " The data shows no groups of its own.",
  given: "",
  cutShort: " The search was cut short.",
};

export function describeOutcome({ k, milliseconds, threads, stopped, verdict }: Outcome): string {
  const [clusters, time] = [countOf(k, "cluster"), `${formatDuration(milliseconds)} on ${countOf(threads, "thread")}`];
  if (!stopped) return `Found ${clusters} in ${time}.${verdict ? VERDICTS[verdict] : ""}`;
  return `Stopped after ${time}, ${k > 0 ? `with the best ${clusters} so far` : "before the method had an answer"}.`;
}

export function describeComparison(plain: Outcome, genetic: Outcome): string {
  const gain = 1 - (genetic.inertia as number) / (plain.inertia as number);
  const times = `${formatDuration(genetic.milliseconds)} against ${formatDuration(plain.milliseconds)}`;
  const verdict =
    Math.abs(gain) > SAME
      ? `an objective ${Number((100 * Math.abs(gain)).toPrecision(2))}% ${gain > 0 ? "lower" : "higher"} than`
      : "the same objective as";
  return `HG-means${genetic.stopped ? ", stopped early," : ""} reached ${verdict} plain k-means, in ${times}.`;
}
