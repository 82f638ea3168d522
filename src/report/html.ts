import { escape as escapeText } from "html-escaper";

/** Markup that we made. Anything else that is put in a page is escaped. */
export class Html {
  constructor(readonly text: string) {}
}

type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.text;
  if (content === false || content === undefined) return "";
  return typeof content === "object" ? content.map(render).join("") : escapeText(String(content));
}

export function html(markup: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(markup.map((text, i) => text + render(contents[i])).join(""));
}

/** `columns` are names and units. The table scrolls sideways on a narrow screen. */
export function table(columns: readonly (readonly [string, string])[], rows: readonly (readonly string[])[]): Html {
  const heading = columns.map(([name, unit]) => html`<th scope="col">${name}<small>${unit}</small></th>`);
  const body = rows.map(
    ([first, ...others]) =>
      html`<tr><th scope="row"><span>${first}</span></th>${others.map((cell) => html`<td>${cell}</td>`)}</tr>\n`,
  );
  return html`<div class="scroll" tabindex="0"><table><thead><tr>${heading}</tr></thead>\n<tbody>${body}</tbody></table></div>`;
}
