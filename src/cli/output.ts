import type { RainEdition } from "../physics/climate/climate.js";
import type { CommandContext } from "./context.js";

export function printWarnings(context: CommandContext, warnings: readonly string[]): void {
  for (const warning of warnings) context.stderr.write(`warning: ${warning}\n`);
}

/** Waits until the text is written, so that long output does not pile up in memory. False if the pipe has closed. */
export function print(context: CommandContext, text: string): Promise<boolean> {
  return new Promise((resolve) => context.stdout.write(text, (error) => resolve(!error)));
}

export function mapsSource(edition: RainEdition): string {
  return `Source: the maps of ITU-R P.837-${edition}, P.839-4, P.840-9, P.836-6, P.453 and P.1510-1.`;
}
