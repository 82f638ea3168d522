import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { runCampaign } from "../../src/index.js";
import { scenarioWith, scratchFolder } from "../support/helpers.js";
import { testUnless } from "../support/shared.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.LEOFADE_CHROMIUM ?? onPath.find((path) => existsSync(path));
const missing = !executablePath && "no Chromium on the PATH; install it, or set LEOFADE_CHROMIUM";

const LINK_NAME = `<script>alert("&amp;")</script><img src=x>`;
const SITE_NAME = `</title></pre><b>=1+1 ${"W".repeat(60)}`;

/** Runs in the browser, and describes each figure as it is rendered. */
function readFigures() {
  return Array.from(document.querySelectorAll("figure:has(> svg)"), (figure) => {
    const svg = figure.querySelector("svg");
    const labels = Array.from(svg.querySelectorAll("[aria-label$='axis label'] text"));
    const lines = Array.from(svg.querySelectorAll("[aria-label=line] path"));
    return {
      title: figure.querySelector("h3").textContent,
      hasUnits: labels.length === 2 && labels.every((label) => /\(.+\)$/.test(label.textContent)),
      hasLines: lines.some((line) => line.getTotalLength() > 20),
      isReadable: labels[0].getBoundingClientRect().height >= 10,
      ticks: Array.from(svg.querySelectorAll("[aria-label='y-axis tick label'] text"), (tick) => tick.textContent),
    };
  });
}

/** The share of a rain picture that is not white, as the browser decodes it. */
async function rainCover(element) {
  await element.decode();
  const context = new OffscreenCanvas(100, 100).getContext("2d");
  context.drawImage(element, 0, 0, 100, 100);
  return context.getImageData(0, 0, 100, 100).data.filter((value, i) => i % 4 === 2 && value < 230).length / 1e4;
}

testUnless(missing, "Chromium shows the report's charts, with no error and no request", async () => {
  const out = scratchFolder();
  await runCampaign(
    scenarioWith({
      station: { site: "tampa", climate: { name: SITE_NAME } },
      links: [{ name: LINK_NAME, frequencyGhz: 27.5 }],
      campaign: { passes: 600 },
    }),
    { out, samples: false },
  );
  const address = pathToFileURL(join(out, "report.html")).href;
  const { chromium } = await import("playwright-core");
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  try {
    const page = await browser.newPage({ offline: true });
    const [problems, requests] = [[], []];
    for (const event of ["console", "pageerror", "dialog"])
      page.on(event, (what) => problems.push(`${event}: ${what}`));
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(address);

    for (const width of [1280, 360]) {
      await page.setViewportSize({ width, height: 800 });
      const figures = await page.evaluate(readFigures);
      expect(figures.map(({ title }) => title)).toEqual([
        "Rain field, 150 km across",
        "Close-up of the track",
        "Path gain, term by term",
        "Gas, cloud and scintillation",
        "Elevation",
        "Scintillation's corner frequency",
        "Scintillation's σ",
        "Exceedance",
        "Fade slope",
        "Fade duration",
        "Fades that a pass cuts short",
        "Spectra",
        "Exceedance by elevation",
        "Outage against elevation",
      ]);
      for (const figure of figures) expect(figure).toMatchObject({ hasUnits: true, hasLines: true, isReadable: true });
      for (const { title, ticks } of figures.slice(7)) {
        expect(
          ticks.map((tick) => /^(10*|0\.0*1|1e−?\d+)$/.test(tick)),
          title,
        ).not.toContain(false);
      }
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    }
    // excell's rain covers about half the ground.
    expect(Math.abs((await page.locator("svg image").first().evaluate(rainCover)) - 0.5)).toBeLessThan(0.2);
    expect(await page.locator(".legend").allTextContents()).toContainEqual(expect.stringContaining("P.618"));

    expect(await page.locator("script, img").count()).toBe(0);
    expect(await page.title()).toContain(SITE_NAME);
    expect(await page.locator(".answer b").first().textContent()).toBe(LINK_NAME);
    expect({ problems, requests }).toEqual({ problems: [], requests: [address] });
  } finally {
    await browser.close();
  }
});
