// The HTML that surrounds the content of every report. The page has no script, and loads nothing.

import { packageVersion } from "../../package.js";
import { REPORT_MARK } from "../../run/store/layout.js";
import { Html, html } from "./html.js";
import { STYLE } from "./style.js";

export function notices(texts: readonly string[]): Html[] {
  return texts.map((text) => html`<p class="notice">${text}</p>`);
}

export function conditionalNotice(basis: string): string {
  return `Every statistic here is of link time ${basis}, and not of the average year.`;
}

export function framed(title: string, subtitle: string, content: Html): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${new Html(REPORT_MARK)}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>${title} · leofade</title>
<style>${new Html(STYLE)}</style>
</head>
<body>
<header><h1>${title}</h1><p class="note">${subtitle}</p></header>
<main>
${content}
</main>
<footer>Simulated by leofade ${packageVersion()}, after Michelson and Liu. The intervals cover the scatter between
passes, and not the model's own error. The model has not been checked against a measured low-orbit link.</footer>
</body>
</html>
`.text;
}
