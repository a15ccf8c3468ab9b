// Errors, warnings and reasons keep their details apart from their words. The library, the command and the pages name
// an option or a row differently, and none of them has to read another's English to do so.

/** Each type of detail, and what is known of it. */
interface Details {
  /** An option, and any value for it. The library puts it in backticks if it `isCode`, and shows any other function's call. */
  option: { name: string; value?: unknown; isCode: boolean; of?: string };
  /** A field of the result. */
  field: { name: string };
  /** The argument that holds the rows. */
  argument: { name: string };
  /** A row, or a cell of it, counted from 0. `of` is the argument, where the message has not named it yet. */
  cell: { of?: string; row: number; column?: number };
  /** Advice that is of use only where `option` can be set. */
  remedy: { option: string; parts: MessageParts };
  /** Words that differ when one message stands for several columns. */
  subject: { one: string; several: string };
}

export type Detail = { [Type in keyof Details]: { type: Type } & Details[Type] }[keyof Details];

/** A message as plain data, which can be posted to another thread. */
export type MessageParts = readonly (string | Detail)[];

/** How to word each type of detail. One that is left out, or given no words, stays as it is. */
export type Wording = { [Type in keyof Details]?: (detail: Details[Type]) => string | undefined };

/** What a message is about, where a caller acts on that. */
export type MessageKind = "missingValue" | "noNumbers" | "unlikeScales" | "outOfMemory" | "oneGroup" | "cutShort";

const asCode = (value: unknown): string =>
  typeof value === "object" && value && !Array.isArray(value)
    ? `{ ${Object.entries(value)
        .map((entry) => entry.map(asCode).join(": "))
        .join(", ")} }`
    : JSON.stringify(value);

const LIBRARY: Required<Wording> = {
  option({ name, value, isCode, of }) {
    const code = `${name}${value === undefined ? "" : `: ${asCode(value)}`}`;
    return isCode ? `\`${of ? `${of}(data, { ${code} })` : code}\`` : name;
  },
  field: ({ name }) => `\`${name}\``,
  argument: ({ name }) => name,
  cell: ({ of, row, column }) => `${of ? `${of}: ` : ""}row ${row}${column === undefined ? "" : `, column ${column}`}`,
  remedy: ({ parts }) => `${new Message(parts)}`,
  subject: ({ one }) => one,
};

function word(part: string | Detail, wording: Wording): string | Detail {
  if (typeof part === "string") return part;
  const inner = part.type === "remedy" ? { ...part, parts: part.parts.map((each) => word(each, wording)) } : part;
  return wording[part.type]?.(inner as never) ?? inner;
}

export class Message {
  constructor(
    readonly parts: MessageParts,
    readonly kind?: MessageKind,
    /** The part that says why, for a caller that words the rest itself. */
    readonly cause?: Message,
  ) {}

  about(kind: MessageKind | undefined, cause?: Message): Message {
    return new Message(this.parts, kind, cause);
  }

  /** The same message with some details put in words. */
  worded(wording: Wording): Message {
    const parts = this.parts.map((part) => word(part, wording));
    return new Message(parts, this.kind, this.cause);
  }

  /** In the library's words. */
  toString(): string {
    return this.worded(LIBRARY).parts.join("");
  }
}

/** A message that may have no details. */
export type Words = string | Message;

export const asMessage = (words: Words): Message => (typeof words === "string" ? new Message([words]) : words);

/** The tag of a template whose values may be messages. */
export function say(texts: TemplateStringsArray, ...values: (Words | number)[]): Message {
  const partsOf = (value: Words | number = ""): MessageParts => (value instanceof Message ? value.parts : [`${value}`]);
  return new Message(texts.flatMap((text, index) => [text, ...partsOf(values[index])]));
}

export const joinWords = (list: readonly Words[], separator: string): Message =>
  new Message(list.flatMap((words, index) => [index ? separator : "", ...asMessage(words).parts]));

const detail = (part: Detail): Message => new Message([part]);

/** An option whose name cannot be taken for a word of the sentence. */
export const option = (name: string): Message => detail({ type: "option", name, isCode: false });
/** An option as it is written in code, such as `scale: true`. */
export const setting = (name: string, value?: unknown): Message =>
  detail({ type: "option", name, value, isCode: true });
/** A setting of another function than the one that was called. */
export const call = (of: string, name: string, value: unknown): Message =>
  detail({ type: "option", name, value, isCode: true, of });
export const field = (name: string): Message => detail({ type: "field", name });
export const argument = (name: string): Message => detail({ type: "argument", name });
export const cellOf = (of: string, row: number, column?: number): Message => detail({ type: "cell", of, row, column });
export const rowNumber = (row: number): Message => detail({ type: "cell", row });
export const remedy = (name: string, { parts }: Message): Message => detail({ type: "remedy", option: name, parts });
export const subject = (one: string, several: string): Message => detail({ type: "subject", one, several });

/** Public values hold plain strings. This has the messages behind them, by the array or the object that holds them. */
const BEHIND = new WeakMap<object, readonly Words[]>();

export function keepMessages<Holder extends object>(holder: Holder, messages: readonly Words[]): Holder {
  BEHIND.set(holder, messages);
  return holder;
}

/** The message behind a text of `holder`, or else that text with no details. */
export const messageBehind = (holder: object, text: string): Message =>
  asMessage(BEHIND.get(holder)?.find((words) => `${words}` === text) ?? text);

/** The public form of warnings, which {@link messagesOf} turns back. */
export const asWarnings = (messages: readonly Words[]): string[] => keepMessages(messages.map(String), messages);

export const messagesOf = (warnings: readonly string[]): Message[] =>
  warnings.map((text) => messageBehind(warnings, text));
