// Locks and prepares the folder of a comparison, either to start afresh or to resume.

import { join } from "node:path";
import type { InputError } from "../../base/errors.js";
import { at, sum } from "../../base/numerics/arrays.js";
import { describeCase } from "../../engine/plan/describe.js";
import { cannotResume, startingManifest } from "../campaign/claim.js";
import { bytesOfParts, samplesNeed } from "../campaign/size.js";
import type { RunSettings } from "../settings.js";
import { damageNote } from "../store/checksums.js";
import { type ComparisonManifest, checkComparisonStart, readComparisonManifest } from "../store/comparison-folder.js";
import { namesIn, notOurs, takeFolder } from "../store/folder.js";
import {
  COMPARISON_FILE,
  isLockName,
  MANIFEST_FILE,
  PARTIAL_ENDING,
  REPORT_FILE,
  variantFolder,
} from "../store/layout.js";
import type { Lock } from "../store/lock.js";
import { digestOf, readManifest, startingVersion } from "../store/manifest.js";
import { isOurReport } from "../store/report-file.js";
import { differencesFrom, identityOf, versionDifference } from "../store/sameness.js";
import type { ComparisonPlan } from "./plan-comparison.js";

export interface ClaimedComparison {
  readonly lock: Lock;
  /** The comparison's manifest, not yet marked complete. */
  readonly manifest: ComparisonManifest;
  /** On a resume, the manifest as it was found. */
  readonly earlier?: ComparisonManifest;
}

function manifestOf({ keys, variants, warnings }: ComparisonPlan): ComparisonManifest {
  return {
    ...startingVersion(),
    title: describeCase(at(variants, 0).plan),
    keys: [...keys],
    variants: variants.map(({ name, values, paired }, i) => ({ name, values, folder: variantFolder(i), paired })),
    warnings: [...warnings],
    scenariosSha256: digestOf(variants.map(({ plan }) => identityOf(startingManifest(plan, false)))),
  };
}

/** Refuses to resume a comparison that is not the wanted one, and says how it differs. */
async function checkIsSame(
  folder: string,
  [earlier, wanted]: readonly [ComparisonManifest, ComparisonManifest],
  { variants }: ComparisonPlan,
  withSamples: boolean,
): Promise<void> {
  const refusal = (difference: string): InputError =>
    cannotResume(`comparison in ${folder}`, `  ${difference}`, damageNote(join(folder, COMPARISON_FILE), earlier));
  const version = versionDifference(earlier, wanted);
  if (version) throw refusal(version);
  const valuesOf = (manifest: ComparisonManifest): string => digestOf(manifest.variants.map(({ values }) => values));
  if (valuesOf(earlier) !== valuesOf(wanted)) {
    const own = `${earlier.variants.length} variants of ${earlier.keys.join(" and ")}`;
    throw refusal(`it has ${own}, which are not those of --vary`);
  }
  for (const [index, { plan }] of variants.entries()) {
    const path = join(folder, variantFolder(index));
    const found = (await namesIn(path)).includes(MANIFEST_FILE) ? await readManifest(path) : undefined;
    if (!found || found.beingReplaced) continue;
    if (found.sampleParts > 0 !== withSamples) {
      throw refusal(`its ${variantFolder(index)} was run ${withSamples ? "without" : "with"} --samples`);
    }
    const differences = differencesFrom(found, startingManifest(plan, withSamples), plan.tableFiles);
    if (differences) throw cannotResume(`run in ${path}`, differences, damageNote(join(path, MANIFEST_FILE), found));
  }
  // The variants' folders, which could say what differs, may have been deleted.
  if (earlier.scenariosSha256 !== wanted.scenariosSha256) throw refusal("it is of another scenario, or other files");
}

/** Locks a comparison's folder. Unless resuming, it removes any earlier comparison, and writes the new manifest. */
export async function claimComparison(
  folder: string,
  comparison: ComparisonPlan,
  { samples = false, force = false, resume, reporter, signal }: RunSettings,
): Promise<ClaimedComparison> {
  const manifest = manifestOf(comparison);
  const plans = comparison.variants.map(({ plan }) => plan);
  const bytes = sum(plans.map((plan) => bytesOfParts(plan, plan.parts)));
  const need = samples ? samplesNeed(bytes, "Leave out --samples") : undefined;
  const withReport = reporter !== undefined;
  const scenarios = plans.map(({ scenario }) => scenario);

  const check = async (): Promise<() => Promise<ComparisonManifest | undefined>> => {
    const names = await namesIn(folder);
    const isBegun = resume && names.includes(COMPARISON_FILE) && !names.includes(MANIFEST_FILE);
    const earlier = isBegun ? await readComparisonManifest(folder) : undefined;
    if (!earlier || earlier.beingReplaced) {
      const isOnlyScraps = names.every((name) => isLockName(name) || name === COMPARISON_FILE + PARTIAL_ENDING);
      const mayClear = force || earlier !== undefined || Boolean(resume && isOnlyScraps);
      return checkComparisonStart(folder, manifest, scenarios, { force: mayClear, withReport, need });
    }
    await checkIsSame(folder, [earlier, manifest], comparison, samples);
    if (withReport && !(await isOurReport(folder)))
      throw notOurs(folder, REPORT_FILE, "Rename it, or use --no-report.");
    return async () => earlier;
  };
  const { lock, outcome: earlier } = await takeFolder(folder, signal, check);
  return { lock, manifest, earlier };
}
