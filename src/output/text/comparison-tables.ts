// A comparison as tables of text, for the terminal and the report.

import { at } from "../../base/numerics/arrays.js";
import { formatCount } from "../../base/values.js";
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
} from "../../measures/results/comparison.js";
import { formatAvailability, formatFigure, formatFixed, formatRange } from "./labels.js";
import type { TextTable } from "./tables.js";

const LONGEST_VALUE = 60;
/** If any variant's label is longer than this, the table of differences shows only the variants' numbers. */
const LONGEST_LABEL = 36;

/** The figures that the measures list as `headlines`. Those of optional measures, such as a budget's, come first. */
function headlineFigures(link: number): { words: string; wanted: FigureName }[] {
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

/** Shortens a text in the middle, since the file names of radar frames differ at their ends. */
function shortened(text: string): string {
  const half = LONGEST_VALUE / 2;
  return text.length > LONGEST_VALUE ? `${text.slice(0, half - 1)}…${text.slice(-half)}` : text;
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

/** A variant's number and values, such as "1: goldhirsh, altitudeKm 550". */
export function variantLabel({ values }: ComparedVariant, index: number): string {
  const words = Object.entries(values).flatMap(([key, value]) => wordsOf(key, value));
  return `${index}: ${shortened(words.join(", "))}`;
}

export function variantTable(keys: readonly string[], variants: readonly ComparedVariant[]): TextTable {
  const isPaired = variants.every(({ paired }) => paired);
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
          ...Object.values(variant.values).map((value) => shortened(flowText(value))),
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

function isUnchanged(figure: Figure | undefined): boolean {
  return figure?.differenceLow === 0 && figure.differenceHigh === 0;
}

export function differenceTable(variants: readonly ComparedVariant[], link: number): TextTable {
  const labels = variants.map(variantLabel);
  const isShort = labels.every((label) => label.length <= LONGEST_LABEL);
  const hasAny = (wanted: FigureName): boolean =>
    variants.some(({ figures }) => figures.some((one) => isSameFigure(one, wanted)));
  const hasFeatures = variants.some(({ summary }) => summary.links[link]?.budget || summary.links[link]?.diversity);
  const groupOf = (words: string, wanted: FigureName): TextTable["groups"][number] => {
    const format = formatterOf(wanted.statistic);
    const signed = (value: number | null): string => `${(value ?? 0) > 0 ? "+" : ""}${format(value)}`;
    const formatOwn = isAvailability(wanted.statistic) ? formatAvailability : format;
    const name = `${words} (${unitOf(wanted.statistic)})`;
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
      const interval = formatRange(signed(figure.differenceLow), signed(figure.differenceHigh));
      return [[...own, signed(figure.difference), interval, paired ? "" : "unpaired"]];
    });
    return { name, rows };
  };
  const marginDb = shownMarginDb(variants);
  const groups = headlineFigures(link).map(({ words, wanted }) => groupOf(words, wanted));
  if (marginDb !== undefined) {
    groups.push(groupOf(`outage at ${marginDb} dB`, { link, statistic: "outage_percent", percent: null, marginDb }));
  }
  const columns = ["variant", "value", "difference", "95 % interval", ""].map((name) => [name, ""] as const);
  return { columns, groups: groups.filter(({ rows }) => rows.length > 0), notes: [] };
}
