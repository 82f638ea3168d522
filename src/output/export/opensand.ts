// A trace for OpenSAND's File attenuation plugin: comments, then "<tick> <dB>" for each whole second.

import { at } from "../../base/numerics/arrays.js";
import type { Selection } from "./selection.js";
import type { Bytes, Source } from "./source.js";
import { TextBuffer } from "./text-buffer.js";

const SPACE = " ".charCodeAt(0);
const NEWLINE = "\n".charCodeAt(0);

function header({ manifest, linkNames, link = 0, stationNames, station = 0, pass }: Selection): string {
  const place = stationNames.length > 1 ? `, station ${at(stationNames, station)}` : "";
  const name = (at(linkNames, link) + place).replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ");
  const passes = pass === undefined ? `passes 0 to ${manifest.passes - 1}, end to end` : `pass ${pass}`;
  return `# leofade: link ${name}, ${passes}\n# Ticks of 1 s, and attenuation in dB (gas, cloud, rain and scintillation)\n`;
}

/** A tick's position, in samples. It snaps to a whole sample within rounding error: 90 × 0.7 is not quite 63. */
function placeOf(tick: number, sampleRateHz: number): number {
  const place = tick * sampleRateHz;
  const whole = Math.round(place);
  return Math.abs(place - whole) <= 4 * Number.EPSILON * place ? whole : place;
}

/** Resamples to one tick a second. A tick on a sample takes its value unsmoothed; others are interpolated linearly. */
class Ticks {
  readonly text = new TextBuffer();
  private tick = 0;
  private place = 0;
  private samples = 0;
  private lastDb = 0;

  constructor(private readonly sampleRateHz: number) {}

  add(samplesDb: Float32Array): void {
    for (let i = 0; i < samplesDb.length; i++) {
      const nextDb = samplesDb[i] as number;
      this.writeUpTo(nextDb);
      this.lastDb = nextDb;
      this.samples++;
    }
  }

  /** Repeats a pass's last sample for one period. The next pass has other weather, so nothing is interpolated to it. */
  endPass(): void {
    this.writeUpTo(this.lastDb);
  }

  /** Writes the ticks from the previous sample up to, but not including, the sample whose value is `nextDb`. */
  private writeUpTo(nextDb: number): void {
    const { text, lastDb, samples } = this;
    while (this.place < samples) {
      text.integer(this.tick);
      text.byte(SPACE);
      text.float32(Math.fround(lastDb + (this.place - (samples - 1)) * (nextDb - lastDb)));
      text.byte(NEWLINE);
      this.place = placeOf(++this.tick, this.sampleRateHz);
    }
  }
}

export async function* opensandBytes({ chunks }: Source, selection: Selection): Bytes {
  yield Buffer.from(header(selection));
  const ticks = new Ticks(selection.manifest.scenario.campaign.sampleRateHz);
  let samplesDone = 0;
  for await (const { arrays, stretches } of chunks) {
    const attenuationDb = at(arrays, 0) as Float32Array;
    let start = 0;
    for (const { pass, count } of stretches) {
      ticks.add(attenuationDb.subarray(start, start + count));
      start += count;
      samplesDone = (samplesDone + count) % pass.samples;
      if (samplesDone === 0) ticks.endPass();
    }
    yield ticks.text.take();
  }
}
