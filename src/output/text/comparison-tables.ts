// A comparison as tables of text, for the terminal and the report.

import { DEFAULT_AVAILABILITY_PERCENT } from "../../base/availability.js";
import { at } from "../../base/numerics/arrays.js";
import { formatCount } from "../../base/values.js";
import type { Outline } from "../../engine/plan/facts.js";
import { needsSeveralAntennas } from "../../engine/plan/overlap.js";
import { availabilityPercentOf } from "../../engine/plan/yardsticks.js";
import { flowText } from "../../input/scenario/yaml.js";
import { MEASURES } from "../../measures/list.js";
import {
  type ComparedVariant,
  counterpart,
  type Figure,
  type FigureName,
  isAvailability,
  isSameFigure,
  type Statistic,
  unitOf,
  withoutRoundOff,
} from "../../measures/results/comparison.js";
import { DIVERSITY_CAVEAT, ONE_ANTENNA_NOTE, overstatesDiversity } from "./caveats.js";
import { formatAvailability, formatFigure, formatFixed, formatRange } from "./labels.js";
import { shortenedApart } from "./shorten.js";
import { only, type TextTable } from "./tables.js";

const LONGEST_VALUE = 60;
/** If any variant's label is longer than this, the table of differences shows only the variants' numbers. */
const LONGEST_LABEL = 36;

interface Headline {
  readonly words: string;
  readonly wanted: FigureName;
}

/** The figures that the measures list as `headlines`. Those of optional measures, such as a budget's, come first. */
function headlineFigures(link: number): Headline[] {
  const measures = [
    ...MEASURES.filter(({ isOptional }) => isOptional),
    ...MEASURES.filter(({ isOptional }) => !isOptional),
  ];
  return measures
    .flatMap(({ statistics }) => Object.entries(statistics))
    .flatMap(([statistic, { headlines = [] }]) =>
      headlines.map(([words, percent = null]) => ({
        words,
        wanted: { link, statistic: statistic as Statistic, percent, marginDb: null },
      })),
    );
}

/** The fade margins, unless all are for the default availability, whose attenuation is a headline already. */
function marginHeadlines(runs: readonly Outline[], link: number): Headline[] {
  const [first, ...others] = new Set(runs.map(({ scenario }) => availabilityPercentOf(scenario)));
  if (others.length === 0 && first === DEFAULT_AVAILABILITY_PERCENT) return [];
  const words = `margin for ${others.length === 0 ? `${first} %` : "own availability"}`;
  const name = { link, percent: null, marginDb: null };
  return [
    { words, wanted: { ...name, statistic: "fade_margin_db" } },
    { words: `${words}, best station`, wanted: { ...name, statistic: "diversity_fade_margin_db" } },
  ];
}

/** The words that label a varied value. A string stands alone, and a number follows the last name in its key. */
function wordsOf(key: string, value: unknown): string[] {
  if (typeof value === "string") return [value];
  const name = key.split(".").findLast((step) => !/^\d+$/.test(step));
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  const isPlain = Array.isArray(value) && value.every((item) => typeof item === "number");
  if (entries.length === 0 || isPlain) return [`${name} ${flowText(value)}`];
  return entries.flatMap(([inner, item]) => wordsOf(`${key}.${inner}`, item));
}

/** For each varied key, every variant's value. */
function valuesByKey(variants: readonly ComparedVariant[]): [key: string, values: unknown[]][] {
  return Object.keys(at(variants, 0).values).map((key) => [key, variants.map(({ values }) => values[key])]);
}

/** Each variant's number and values, such as "1: goldhirsh, altitudeKm 550". The keys share the `longest` length. */
export function variantLabels(variants: readonly ComparedVariant[], longest = LONGEST_VALUE): string[] {
  const columns = valuesByKey(variants).map(([key, values]) => {
    const [words, written] = [values.map((value) => wordsOf(key, value).join(", ")), values.map(flowText)];
    // The words leave out the names of groups, which may be all that differs.
    return new Set(words).size < new Set(written).size ? written : words;
  });
  const joined = (texts: readonly string[][]): string[] =>
    variants.map((_, i) => texts.map((column) => column[i]).join(", "));
  const fits = joined(columns).every((label) => label.length <= longest);
  const shown = fits ? columns : columns.map((column) => shortenedApart(column, Math.floor(longest / columns.length)));
  return joined(shown).map((label, i) => `${i}: ${label}`);
}

export function variantTable(keys: readonly string[], variants: readonly ComparedVariant[]): TextTable {
  const isPaired = variants.every(({ paired }) => paired);
  const shownValues = valuesByKey(variants).map(([, values]) => shortenedApart(values.map(flowText), LONGEST_VALUE));
  return {
    columns: [
      ["variant", ""],
      ...keys.map((key) => [key, ""] as const),
      ["passes", ""],
      ["link time", "s"],
      ["intervals", ""],
    ],
    groups: [
      {
        rows: variants.map((variant, i) => [
          String(i),
          ...shownValues.map((values) => at(values, i)),
          formatCount(variant.summary.passes),
          formatCount(variant.summary.linkSeconds),
          i === 0 ? "" : variant.paired ? "paired" : "unpaired",
        ]),
      },
    ],
    notes: [
      "Differences are from variant 0. A paired variant has the same passes, so their shared scatter cancels.",
      ...(isPaired ? [] : ["An unpaired one has other passes: another orbit, station, mask, seed or length."]),
    ],
  };
}

export function linkCount(variants: readonly ComparedVariant[]): number {
  return Math.max(...variants.map(({ summary }) => summary.links.length));
}

/** Links are matched by their place in the list, and may have another name in each variant. */
export function linkTitle(variants: readonly ComparedVariant[], link: number): string {
  const names = [...new Set(variants.flatMap(({ summary }) => summary.links[link]?.name ?? []))];
  return names.length === 1 ? at(names, 0) : `link ${link}`;
}

/** The middle one of the first variant's margins. */
export function shownMarginDb(variants: readonly ComparedVariant[]): number | undefined {
  const marginsDb = at(at(variants, 0).summary.links, 0).outage.map(({ marginDb }) => marginDb);
  return marginsDb.sort((a, b) => a - b)[(marginsDb.length - 1) >> 1];
}

function formatterOf(statistic: Statistic): (value: number | null) => string {
  if (unitOf(statistic) !== "dB" && unitOf(statistic) !== "dB/s") return formatFigure;
  return (value) => formatFixed(value, unitOf(statistic) === "dB" ? 2 : 3);
}

/** A figure's difference and its interval. Up to version 1.0 they were stored with their round-off. */
function differencesOf({ value, difference, differenceLow, differenceHigh }: Figure): (number | null)[] {
  return [difference, differenceLow, differenceHigh].map((one) => one && withoutRoundOff(one, value ?? 0));
}

function isUnchanged(figure: Figure | undefined): boolean {
  return figure !== undefined && differencesOf(figure).every((one) => one === 0);
}

const addsUpPasses = (statistic: Statistic): boolean => /^(diversity_)?gigabytes_per_day$/.test(statistic);

/** `runs` has each variant's run. */
export function differenceTable(
  variants: readonly ComparedVariant[],
  runs: readonly Outline[],
  link: number,
): TextTable {
  const labels = variantLabels(variants, LONGEST_LABEL - `${variants.length}: `.length);
  const overlap = runs.some(({ facts }) => needsSeveralAntennas(facts.orbit));
  const isShort = labels.every((label) => label.length <= LONGEST_LABEL);
  const hasAny = (wanted: FigureName): boolean =>
    variants.some(({ figures }) => figures.some((one) => isSameFigure(one, wanted)));
  const hasFeatures = variants.some(({ summary }) => summary.links[link]?.budget || summary.links[link]?.diversity);
  const groupOf = (words: string, wanted: FigureName): TextTable["groups"][number] => {
    const format = formatterOf(wanted.statistic);
    const signed = (value: number | null): string => `${(value ?? 0) > 0 ? "+" : ""}${format(value)}`;
    const formatOwn = isAvailability(wanted.statistic) ? formatAvailability : format;
    const name = `${words}${overlap && addsUpPasses(wanted.statistic) ? ", all satellites" : ""} (${unitOf(wanted.statistic)})`;
    if (!hasAny(wanted)) return { name, rows: [] };
    const found = variants.map(({ figures }) => counterpart(figures, wanted));
    const [first] = found;
    // Varying a budget or a station leaves most figures unchanged. Each of those gets one row, so the rest stand out.
    if (first && hasFeatures && found.length > 1 && found.slice(1).every(isUnchanged)) {
      return { name, rows: [["all", formatOwn(first.value), "", "", ""]] };
    }
    const rows = variants.flatMap(({ paired }, i) => {
      const figure = found[i];
      if (!figure) return [];
      const own = [isShort ? at(labels, i) : String(i), formatOwn(figure.value)];
      if (i === 0 || !first) return [[...own, "", "", ""]];
      const [difference = "", low = "", high = ""] = differencesOf(figure).map(signed);
      return [[...own, difference, formatRange(low, high), paired ? "" : "unpaired"]];
    });
    return { name, rows };
  };
  const marginDb = shownMarginDb(variants);
  const margins = marginHeadlines(runs, link).filter(({ wanted }) => hasAny(wanted));
  const groups = [...margins, ...headlineFigures(link)].map(({ words, wanted }) => groupOf(words, wanted));
  if (marginDb !== undefined) {
    groups.push(groupOf(`outage at ${marginDb} dB`, { link, statistic: "outage_percent", percent: null, marginDb }));
  }
  const columns = ["variant", "value", "difference", "95 % interval", ""].map((name) => [name, ""] as const);
  const hasData = (statistic: Statistic): boolean => hasAny({ link, statistic, percent: null, marginDb: null });
  const notes = [
    ...only(
      margins.length > 0,
      "A variant's margin is over free space, to be up for its statistics.availabilityPercent of link time.",
    ),
    ...only(
      overlap && hasData("gigabytes_per_day"),
      "The data of all satellites takes an antenna for each one in view.",
    ),
    ...only(hasData("one_antenna_gigabytes_per_day"), ONE_ANTENNA_NOTE),
    ...only(runs.some(overstatesDiversity), DIVERSITY_CAVEAT),
  ];
  return { columns, groups: groups.filter(({ rows }) => rows.length > 0), notes };
}
