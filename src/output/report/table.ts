import { TOO_RARE_NOTE } from "../text/labels.js";
import { cellsOf, hasGaps, type TextTable } from "../text/tables.js";
import { type Html, html } from "./html.js";

/** A table with its notes, or nothing if it has no rows. */
export function table(figures: TextTable): Html {
  const { columns, groups, notes } = figures;
  if (cellsOf(figures).length === 0) return html``;
  const heading = columns.map(([name, unit]) => html`<th scope="col">${name}<small>${unit}</small></th>`);
  const bodies = groups.map(({ name, rows }) => {
    const title = name !== undefined && html`<tr><th scope="rowgroup" colspan="${columns.length}">${name}</th></tr>`;
    return html`<tbody>${title}${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>\n`)}</tbody>`;
  });
  return html`<div class="scroll" tabindex="0"><table><thead><tr>${heading}</tr></thead>\n${bodies}</table></div>
<p class="note"><span class="swipe">The table scrolls sideways.</span> ${notes.join(" ")} ${hasGaps(figures) && TOO_RARE_NOTE}</p>`;
}
