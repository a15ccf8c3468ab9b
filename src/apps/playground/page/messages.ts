// What the page says above and below the panels.

import { markup } from "../../../plot/markup.js";
import { countOf, formatDuration } from "../../../plot/text.js";
import { messageOf } from "../../../runtime/errors.js";
import { Message, type MessageParts } from "../../../runtime/message.js";
import { inPlainWords } from "../../shared/page-wording.js";
import type { Outcome } from "../settings.js";
import { byId, fill } from "./dom.js";

/** Objectives closer than this share are the same but for rounding. */
const SAME = 1e-9;

export const wordsOf = (messages: MessageParts[]): string[] => [
  ...new Set(messages.map((parts) => inPlainWords(new Message(parts)))),
];

export function say(place: "title" | "status", text: string): void {
  byId(place).textContent = text;
}

/** With no error, it clears the last one. */
export function showError(error?: Error): void {
  byId("error").textContent = error ? inPlainWords(messageOf(error)) : "";
}

export function warn(warnings: MessageParts[]): void {
  fill(
    byId("warnings"),
    wordsOf(warnings).map((warning) => markup`<li>${warning}</li>`),
  );
}

export function describeOutcome({ k, milliseconds, threads, stoppedBy }: Outcome): string {
  const [groups, time] = [countOf(k, "group"), `${formatDuration(milliseconds)} on ${countOf(threads, "thread")}`];
  if (!stoppedBy) return `Found ${groups} in ${time}.`;
  const cause = stoppedBy === "timeLimit" ? " by the time limit" : "";
  return `Stopped${cause} after ${time}, ${k > 0 ? `with the best ${groups} so far` : "before there was an answer"}.`;
}

export function describeComparison(plain: Outcome, genetic: Outcome): string {
  const gain = 1 - (genetic.inertia as number) / (plain.inertia as number);
  const times = `${formatDuration(genetic.milliseconds)} against ${formatDuration(plain.milliseconds)}`;
  const verdict =
    Math.abs(gain) > SAME
      ? `an objective ${Number((100 * Math.abs(gain)).toPrecision(2))}% ${gain > 0 ? "lower" : "higher"} than`
      : "the same objective as";
  return `HG-means${genetic.stoppedBy ? ", stopped early," : ""} reached ${verdict} plain k-means, in ${times}.`;
}
