import { escape as escapeText } from "html-escaper";

/** Trusted markup. Anything else that is put in a page is escaped. */
export class Html {
  constructor(readonly text: string) {}
}

type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.text;
  if (content === false || content === undefined) return "";
  return typeof content === "object" ? content.map(render).join("") : escapeText(String(content));
}

/** A template tag that escapes every value except `Html`. false and undefined add nothing. */
export function html(markup: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(markup.map((text, i) => text + render(contents[i])).join(""));
}
