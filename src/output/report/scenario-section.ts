// The report's last section, which shows the resolved scenario as YAML.

import { Document, isScalar, visit } from "yaml";
import { withStoredElements } from "../../input/scenario/paths.js";
import type { ResolvedScenario } from "../../input/scenario/resolve.js";
import { ELEMENTS_FILE, MANIFEST_FILE } from "../../run/store/layout.js";
import { type Html, html } from "./html.js";

/** A longer scenario is left out, as it would take the page past 3 MB. Only thousands of placed cells make one. */
const MOST_BYTES = 700_000;

/** YAML, with each row of a table on one line. */
function scenarioText(scenario: ResolvedScenario): string {
  const document = new Document(scenario, { aliasDuplicateObjects: false });
  visit(document, {
    Map(_, map) {
      map.flow = map.items.length <= 4 && map.items.every(({ value }) => isScalar(value));
    },
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ lineWidth: 0 });
}

export function scenarioSection(scenario: ResolvedScenario): Html {
  const text = html`${scenarioText(withStoredElements(scenario, ELEMENTS_FILE))}`;
  const beside = scenario.orbit.type === "elements" && ` beside the run's ${ELEMENTS_FILE}`;
  const body =
    Buffer.byteLength(text.text) > MOST_BYTES
      ? html`<p>It is too long for this page. It stands under <code>scenario</code> in the run's ${MANIFEST_FILE}.</p>`
      : html`<p>Every default and the climate are filled in. Save this as <code>again.yaml</code>${beside}, and
<code>leofade run again.yaml</code> repeats the run.</p><pre id="scenario" tabindex="0">${text}</pre>`;
  return html`<section><h2>Scenario</h2>${body}</section>`;
}
