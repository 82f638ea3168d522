// The kernels' random streams, in BigInt and float64.

export const STREAMS = { geometry: 1, weather: 2, rain: 3, noise: 4 } as const;

const GOLDEN = 0x9e3779b97f4a7c15n;
const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);

function scramble(bits: bigint): bigint {
  const first = wrap((bits ^ (bits >> 30n)) * 0xbf58476d1ce4e5b9n);
  const second = wrap((first ^ (first >> 27n)) * 0x94d049bb133111ebn);
  return second ^ (second >> 31n);
}

export const hash = (key: bigint, value: bigint): bigint => scramble(key ^ scramble(wrap(value + GOLDEN)));
export const join = (high: number, low: number): bigint => (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);

export function streamKey(key: readonly [number, number], pass: number, stream: number): bigint {
  return hash(hash(join(...key), BigInt(pass)), BigInt(stream));
}

export function splitMix64(seed: bigint): () => bigint {
  let state = seed;
  return () => {
    state = wrap(state + GOLDEN);
    return scramble(state);
  };
}

export function uniforms(seed: bigint): () => number {
  const next = splitMix64(seed);
  return () => (Number(next() >> 12n) + 0.5) / 2 ** 52;
}

export function xoshiro128PlusPlus([a = 0, b = 0, c = 0, d = 0]: readonly number[]): () => number {
  const rotate = (bits: number, by: number): number => (bits << by) | (bits >>> (32 - by));
  return () => {
    const result = (rotate((a + d) | 0, 7) + a) | 0;
    const shifted = b << 9;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotate(d, 11);
    return result;
  };
}

/** Four generators take turns. Each pair of words gives a sine term and, four places later, a cosine term. */
export function normals(seed: bigint, count: number): number[] {
  const words = new Int32Array(BigUint64Array.from({ length: 8 }, splitMix64(seed)).buffer);
  const generators = [0, 1, 2, 3].map((lane) => xoshiro128PlusPlus([...words].filter((_, i) => i % 4 === lane)));
  const values: number[] = [];
  while (values.length < count) {
    const pairs = generators.map((next) => {
      const bits = next();
      const radius = Math.sqrt(-2 * Math.log(((bits & 0x7fffffff) + 0.5) / 2 ** 31));
      const angle = (Math.PI * next()) / 2 ** 32;
      return { sine: radius * Math.sin(angle), cosine: radius * Math.cos(angle) * (bits < 0 ? -1 : 1) };
    });
    values.push(...pairs.map(({ sine }) => sine), ...pairs.map(({ cosine }) => cosine));
  }
  return values.slice(0, count);
}
