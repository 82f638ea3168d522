// The units in which radar products give their rain, as NetCDF, GRIB and people spell them.

export type RainUnit =
  | { readonly kind: "rate"; readonly mmPerHour: number }
  | { readonly kind: "depth"; readonly mm: number }
  | { readonly kind: "reflectivity" | "unknown" };

/** A kilogram of water on a square metre is a millimetre deep. */
const DEPTHS_MM: readonly (readonly [RegExp, number])[] = [
  [/^(mm|millimet(er|re)s?|(kg|l)(m-2|\/m2))/, 1],
  [/^cm/, 10],
  [/^in(ch(es)?)?/, 25.4],
  [/^m(et(er|re)s?)?/, 1000],
];

const PERIODS_HOURS: readonly (readonly [RegExp, number])[] = [
  [/^(h|hr|hour)s?$/, 1],
  [/^(min|minute)s?$/, 1 / 60],
  [/^(s|sec|second)s?$/, 1 / 3600],
  [/^(d|day)s?$/, 24],
];

export function readRainUnit(text: string): RainUnit {
  const plain = text
    .normalize("NFKC")
    .toLowerCase()
    .replaceAll("−", "-")
    .replace(/[\s_*^·()[\]]|\.(?!\d)/g, "")
    .replaceAll("per", "/")
    // GRIB's kg/(m^2 s) has lost its brackets.
    .replace(/\/m2(?=[a-z])/, "/m2/");
  if (/^(db|mm6)/.test(plain)) return { kind: "reflectivity" };
  const [depth, mm] = DEPTHS_MM.find(([name]) => name.test(plain)) ?? [];
  if (!depth || !mm) return { kind: "unknown" };
  const rest = plain.replace(depth, "");
  if (rest === "") return { kind: "depth", mm };
  // The period is written as in "/5min" or "h-1".
  const [, count, period = ""] = /^\/([1-9]\d*)?([a-z]+)$/.exec(rest) ?? /^()([a-z]+)-1$/.exec(rest) ?? [];
  const [, hours] = PERIODS_HOURS.find(([name]) => name.test(period)) ?? [];
  return hours ? { kind: "rate", mmPerHour: mm / (hours * Number(count || 1)) } : { kind: "unknown" };
}
