import { Bench, type Fn } from "tinybench";

export const SHORT_ROUNDS = 15;

/**
 * Returns each function's milliseconds in each round. Ratios taken within a short round cancel drift in the machine's
 * speed.
 */
export async function timeInRounds(tasks: readonly Fn[]): Promise<number[][]> {
  const bench = new Bench({ time: 30, iterations: 1, warmupTime: 10, warmupIterations: 1, throws: true });
  for (const [i, task] of tasks.entries()) bench.add(String(i), task, { async: false });
  const rounds: number[][] = [];
  for (let round = 0; round < SHORT_ROUNDS; round++) {
    bench.reset();
    const results = await bench.run();
    rounds.push(results.map(({ result }) => (result.state === "completed" ? result.latency.p50 : Number.NaN)));
  }
  return rounds;
}
