import { downloadMaps, mapChecksums, PUBLIC_MAPS_URL } from "../input/maps/download.js";
import { mapsFolder } from "../input/maps/folder.js";
import type { CommandContext } from "./context.js";
import { interruptSignal } from "./interrupt.js";
import { printWarnings } from "./output.js";
import { progressBar } from "./progress.js";

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export async function download(context: CommandContext, url = PUBLIC_MAPS_URL): Promise<void> {
  const [folder, files] = [mapsFolder(), mapChecksums()];
  const bar = await progressBar(context.stderr);
  const fetched = await downloadMaps(url, folder, files, {
    signal: interruptSignal(context, "Interrupted. The whole maps are kept, and the same command fetches the rest."),
    onStart: (count, bytes) =>
      context.stderr.write(`Fetching ${count} of ${files.length} maps, ${megabytes(bytes)} MB, into ${folder}\n`),
    onProgress: (bytes, totalBytes) =>
      bar?.show(
        bytes,
        totalBytes,
        (elapsedS) => `${megabytes(bytes)} MB  ${megabytes(bytes / Math.max(elapsedS, 0.1))} MB/s`,
      ),
    onRetry: (problem) => {
      bar?.clear();
      printWarnings(context, [`${problem} Trying again.`]);
    },
  }).finally(() => bar?.stop());
  context.stdout.write(
    `All ${files.length} maps are ${fetched === 0 ? "already " : ""}in ${folder}, and match their checksums.\n`,
  );
}
