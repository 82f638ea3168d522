export const STYLE = `
* { box-sizing: border-box; }
body {
  margin: 0 auto; max-width: 1120px; padding: 16px clamp(12px, 3vw, 32px) 48px;
  font: 16px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff; overflow-wrap: anywhere;
  -webkit-text-size-adjust: 100%; text-size-adjust: 100%; print-color-adjust: exact;
}
h1 { font-size: clamp(1.3rem, 4vw, 1.8rem); line-height: 1.2; margin: 12px 0 4px; }
h2 { font-size: 1.3rem; margin: 40px 0 8px; padding-top: 12px; border-top: 1px solid #c9ced4; break-after: avoid; }
h3 { font-size: 1rem; margin: 0 0 4px; }
p { margin: 8px 0; }
.answer { font-size: 1.1rem; }
.notice { padding: 6px 12px; border-left: 4px solid #e69f00; background: #fdf3dc; }
.note, figcaption, footer, small { font-size: 0.85rem; color: #4c545e; }
footer { margin-top: 32px; }

.scroll { overflow-x: auto; margin-top: 16px; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 0 2px 16px; text-align: right; white-space: nowrap; vertical-align: top; }
figure th, figure td { padding-left: 11px; }
th:first-child, td:first-child { padding-left: 0; }
tbody th { padding-top: 6px; text-align: left; white-space: normal; }
.swipe { display: none; }
@media (max-width: 620px) {
  table { font-size: 0.8rem; }
  th, td { padding-left: 10px; }
  .scroll { padding-right: 20px; mask-image: linear-gradient(to left, transparent, black 20px); }
  .swipe { display: inline; }
}
thead th { border-bottom: 1px solid #1b1f24; }
thead small { display: block; font-weight: normal; }
tbody + tbody { border-top: 1px solid #dfe3e7; }

.pairs, .triples { display: grid; gap: 28px 32px; margin-top: 24px; grid-template-columns: minmax(0, 1fr); }
@media (min-width: 700px) { .pairs, .triples { grid-template-columns: repeat(2, minmax(0, 1fr)); } }
@media (min-width: 1050px) { .triples { grid-template-columns: repeat(3, minmax(0, 1fr)); } }
figure { margin: 0; break-inside: avoid; }
.wide { grid-column: 1 / -1; }
figure > svg { display: block; width: 100%; height: auto; margin-bottom: 8px; font-size: 13px; overflow: visible; }
.empty { padding: 32px 16px; border: 1px dashed #c9ced4; text-align: center; }
.legend, .ramp { display: flex; margin: 4px 0; padding: 0; list-style: none; font-size: 0.85rem; }
.legend { flex-wrap: wrap; gap: 0 12px; }
.legend svg { margin-right: 6px; vertical-align: middle; }
.ramp li { flex: 1; border-top: 12px solid transparent; white-space: nowrap; }
.ramp li:last-child { flex: none; }

pre { max-height: 32em; overflow: auto; padding: 12px; font-size: 0.8rem; background: #f4f6f8; }
@media print {
  .pairs, .triples { grid-template-columns: repeat(2, minmax(0, 1fr)); }
  pre { max-height: none; white-space: pre-wrap; }
}
`;
