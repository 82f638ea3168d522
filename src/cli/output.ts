import type { RainEdition } from "../physics/climate/climate.js";

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
}

/** Waits until the reader has taken the text, so that a long output needs no memory. False once the reader has left. */
export function print(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}

export function mapsSource(edition: RainEdition): string {
  return `Source: the maps of ITU-R P.837-${edition}, P.839-4, P.840-9, P.836-6, P.453 and P.1510-1.`;
}
