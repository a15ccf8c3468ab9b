// A workbook's XML, a tag at a time. Tags keep their places in the text, so that a column can be spliced into a sheet.
import { type Attributes, Parser } from "saxen";
import { invalid } from "../../core/input/invalid.js";
import type { PartitaError } from "../../runtime/errors.js";
import { inMebibytes, LONGEST_RECORD, tooLarge } from "../limits.js";
import { unescapeXml } from "./escapes.js";

/** The parser is given about this many characters at a time, whose tags then wait to be read. */
const PIECE_LENGTH = 2 ** 12;
/** Workbooks nest about 15 deep. */
const DEEPEST = 256;

interface Token {
  /** With its prefix. */
  name: string;
  /** A closing tag has none. */
  attributes: Attributes | undefined;
  closes: boolean;
  start: number;
  /** The text since the tag before. */
  before: string;
}

const NO_TOKEN: Token = { name: "", attributes: undefined, closes: false, start: 0, before: "" };

const damaged = (fault: string): PartitaError => invalid(`the workbook's XML is ${fault}`);

/** A parser that lists the tags of `xml`. It gives no places, so they are counted here: each thing begins at a "<". */
function createParser(xml: string, tokens: Token[]): Parser {
  let [at, before, depth] = [0, "", 0];
  const pass = (length: number): number => {
    const start = xml.indexOf("<", at);
    at = start + length;
    return start;
  };
  const add = (name: string, attributes: Attributes | undefined, closes: boolean): void => {
    depth += +!!attributes - +closes;
    if (depth > DEEPEST) throw tooLarge(`the workbook's XML is nested past the limit of ${DEEPEST} levels`);
    for (const key in attributes) if (attributes[key].includes("<")) throw damaged('damaged (a "<" in an attribute)');
    tokens.push({ name, attributes, closes, start: pass(1), before });
    before = "";
  };
  const refuse = ({ message }: Error): never => {
    throw damaged(/^(unclosed|unexpected end)/.test(message) ? "cut short" : `damaged (${message.slice(0, 80)})`);
  };
  return new Parser()
    .on("openTag", (name, attributes, _, isEmpty) => add(name, attributes(), isEmpty))
    .on("closeTag", (name, _, isEmpty) => isEmpty || add(name, undefined, true))
    .on("text", (raw) => {
      before += unescapeXml(raw);
    })
    .on("cdata", (raw) => {
      before += raw;
      pass("<![CDATA[".length + raw.length);
    })
    .on("comment", (raw) => pass("<!--".length + raw.length))
    .on("question", (raw) => pass(raw.length))
    .on("attention", (raw) => pass(raw.length))
    .on("error", refuse)
    .on("warn", refuse);
}

/** The parser does not take the spaces that XML allows round "=". This moves them behind the value's end. */
const closeUpAttributes = (piece: string): string =>
  /\s=|=\s/.test(piece)
    ? piece.replace(/<[A-Za-z_][^<]*/g, (stretch) => {
        let isInTag = true;
        return stretch.replace(/>|(?<!\s)(\s*)=(\s*)("[^"]*"|'[^']*')/g, (whole, left, right, value) => {
          isInTag &&= whole !== ">";
          return isInTag ? `=${value}${left}${right}` : whole;
        });
      })
    : piece;

/** One pass over the tags of a document. An empty text is a document with none. */
export class Tags {
  /** The tag's name, without its namespace prefix. */
  name = "";
  /** `<a/>` both opens and closes. */
  opens = false;
  closes = false;
  start = 0;
  private token = NO_TOKEN;
  private readonly waiting: Token[] = [];
  private readonly parser: Parser;
  /** Raw text may look like a tag, and must not be changed. */
  private readonly hasRawText: boolean;
  private taken = 0;
  private parsed = 0;

  constructor(private readonly xml: string) {
    this.parser = createParser(xml, this.waiting);
    this.hasRawText = xml.includes("<![CDATA[");
  }

  /** The namespace prefix, with its colon. */
  get prefix(): string {
    return this.token.name.slice(0, -this.name.length);
  }

  /** Just past the tag's ">". */
  get end(): number {
    const delimiters = /"[^"]*"|'[^']*'|>/g;
    for (delimiters.lastIndex = this.start; delimiters.exec(this.xml)?.[0].startsWith(">") === false; );
    return delimiters.lastIndex;
  }

  next(): boolean {
    if (this.taken === this.waiting.length && !this.parseMore()) return false;
    this.token = this.waiting[this.taken++];
    const { name, attributes, closes, start } = this.token;
    this.name = name.slice(name.indexOf(":") + 1);
    this.opens = attributes !== undefined;
    this.closes = closes;
    this.start = start;
    return true;
  }

  /** Moves to the next tag inside the element of this name, and returns false at that element's end. */
  nextWithin(name: string): boolean {
    if (this.name === name && this.closes) return false;
    if (!this.next()) throw damaged("cut short");
    return !(this.name === name && this.closes);
  }

  /** Whether this tag opens an element of this name. */
  is(name: string): boolean {
    return this.opens && this.name === name;
  }

  /** The text between the last tag and this one. */
  text(): string {
    return this.token.before;
  }

  /** An attribute of this tag, whatever its prefix. */
  attribute(name: string): string | undefined {
    const { attributes } = this.token;
    const plain = attributes?.[name];
    if (plain !== undefined) return unescapeXml(plain);
    for (const key in attributes) {
      const isPrefixed = key.length > name.length && key.endsWith(`:${name}`) && !key.startsWith("xmlns:");
      if (isPrefixed) return unescapeXml(attributes[key]);
    }
    return undefined;
  }

  /** Returns whether there are more tags. A piece ends before a "<", and grows while nothing in it is complete. */
  private parseMore(): boolean {
    const { xml, parser, waiting } = this;
    this.taken = waiting.length = 0;
    for (let length = PIECE_LENGTH; waiting.length === 0 && this.parsed < xml.length; length *= 2) {
      const next = xml.indexOf("<", this.parsed + length);
      const end = next < 0 ? xml.length : next;
      if (end - this.start > LONGEST_RECORD) {
        throw tooLarge(`a cell or a tag of the workbook is past the limit of ${inMebibytes(LONGEST_RECORD)}`);
      }
      const piece = xml.slice(this.parsed, end);
      parser.write(this.hasRawText ? piece : closeUpAttributes(piece));
      this.parsed = end;
      if (next < 0) parser.end();
    }
    return waiting.length > 0;
  }
}

/** Reads something from every opening tag of one name. */
export function collect<Value>(xml: string, name: string, read: (tags: Tags) => Value): Value[] {
  const values: Value[] = [];
  for (const tags = new Tags(xml); tags.next(); ) if (tags.is(name)) values.push(read(tags));
  return values;
}
