// Takes the text out of a saved web page, with the rows and cells of its tables and the line that each came from.

import sax from "sax";
import { breaksIn } from "../text/text-file.js";
import { kindOf, plainLines, type TextLine } from "./tle.js";
import { type Field, INNER_BREAK } from "./tle-records.js";
import { linesOfTable } from "./tle-table.js";

/** A comment, an element that shows no text, or a tag. */
const MARKUP = /<!--.*?(?:-->|$)|<(script|style|title)\b.*?(?:<\/\1>|$)|<[!?][^<>]*>|<(\/?)([a-z][\w:-]*)([^<>]*)>/gis;
const INLINE = /^(a|abbr|b|big|code|em|font|i|kbd|mark|nobr|samp|small|span|strong|sub|sup|tt|u|wbr)$/;
const MAX_SPAN = 100;
const { ENTITIES } = sax.parser(false);

function decode(text: string): string {
  const character = (entity: string, code?: string, name = ""): string => {
    if (code === undefined) return typeof ENTITIES[name] === "string" ? ENTITIES[name] : entity;
    const point = Number(`0${code}`);
    return point > 0 && point <= 0x10ffff ? String.fromCodePoint(point) : entity;
  };
  return text.replace(/&(?:#(\d{1,7}|x[\da-f]{1,6})|(\w{1,10}));/gi, character).replace(/[\u00a0\u2000-\u200a]/g, " ");
}

const span = (attributes: string, name: string): number =>
  Math.min(Number(new RegExp(`${name}=["']?(\\d+)`, "i").exec(attributes)?.[1] ?? 1), MAX_SPAN);

/** Gathers a page's text into lines and tables. Pages may leave out closing tags, so opening ones end things too. */
class Page {
  readonly parts: TextLine[][] = [];
  private rows: Field[][] = [];
  /** By column, a cell that reaches down into later rows, and the last of those rows. */
  private tall: { cell: Field; lastRow: number }[] = [];
  /** The attributes of the cell that is open, if one is. */
  private cell: string | undefined;
  private text = "";
  private textLine = 1;
  line = 1;

  write(text: string): void {
    if (this.text === "") this.textLine = this.line;
    this.text += decode(text);
  }

  tag(name: string, isClosing: boolean, attributes: string): void {
    if (INLINE.test(name)) return;
    if (!/^(table|tr|td|th)$/.test(name)) {
      if (this.cell === undefined) this.endText();
      else this.write(INNER_BREAK);
      return;
    }
    this.endText();
    if (name === "table") this.endTable();
    else if (!isClosing && name === "tr") this.rows.push([]);
    else if (!isClosing) this.cell = attributes;
  }

  endText(): void {
    const { text, textLine, cell } = this;
    [this.text, this.cell] = ["", undefined];
    if (cell !== undefined) this.addCell(text, textLine, cell);
    else if (text.trim() !== "") this.parts.push([...plainLines(text, textLine)]);
  }

  private addCell(text: string, line: number, attributes: string): void {
    if (this.rows.length === 0) this.rows.push([]);
    const [row = [], index] = [this.rows.at(-1), this.rows.length - 1];
    for (let above = this.tall[row.length]; above && above.lastRow >= index; above = this.tall[row.length]) {
      row.push(above.cell);
    }
    const cell = { key: "", text: text.trim(), line: line + breaksIn(text) - breaksIn(text.trimStart()) };
    if (attributes !== "") this.tall[row.length] = { cell, lastRow: index + span(attributes, "rowspan") - 1 };
    row.push(cell);
    for (let more = attributes ? span(attributes, "colspan") : 1; more > 1; more--) row.push({ ...cell, text: "" });
  }

  endTable(): void {
    this.parts.push(linesOfTable(this.rows));
    [this.rows, this.tall] = [[], []];
  }
}

export function linesOfPage(text: string): TextLine[] {
  const page = new Page();
  let position = 0;
  for (const { 0: markup, 2: slash, 3: name, 4: attributes = "", index } of text.matchAll(MARKUP)) {
    const between = text.slice(position, index);
    page.write(between);
    page.line += breaksIn(between) + breaksIn(markup);
    if (name) page.tag(name.toLowerCase(), slash === "/", attributes);
    position = index + markup.length;
  }
  page.write(text.slice(position));
  page.endText();
  page.endTable();
  const lines = page.parts.flat();
  // The sets may be in a script or a comment, if the page shows none.
  return lines.some(({ kind, content }) => kind ?? kindOf(content)) ? lines : [...plainLines(text)];
}
