// Random streams. Each is a SplitMix64 generator that starts from a hash of the campaign's key, the pass and the
// stream's number. So any pass can be simulated without those before it, and no stream depends on how many numbers
// another has drawn.

export const GEOMETRY_STREAM: u32 = 1;
export const WEATHER_STREAM: u32 = 2;
export const RAIN_STREAM: u32 = 3;
const NOISE_STREAM: u32 = 4;

const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;

let passKey: u64 = 0;
let state: u64 = 0;

function scramble(bits: u64): u64 {
  const first = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  const second = (first ^ (first >> 27)) * 0x94d049bb133111eb;
  return second ^ (second >> 31);
}

function hash(key: u64, value: u64): u64 {
  return scramble(key ^ scramble(value + GOLDEN_RATIO));
}

function join(high: u32, low: u32): u64 {
  return ((<u64>high) << 32) | <u64>low;
}

export function selectPass(keyHigh: u32, keyLow: u32, pass: u32): void {
  passKey = hash(join(keyHigh, keyLow), pass);
}

/** Goes to the start of one of the pass's streams. */
export function openStream(stream: u32): void {
  state = hash(passKey, stream);
}

/** Each tile of the plane has a rain stream of its own. */
export function openTileStream(east: i32, north: i32): void {
  state = hash(hash(passKey, RAIN_STREAM), join(east, north));
}

/** Opens a station's stream of noise. The main station's is the same whether or not there are other stations. */
export function openNoiseStream(station: i32): void {
  openStream(NOISE_STREAM);
  if (station > 0) state = hash(state, station);
}

export function randomBits(): u64 {
  state += GOLDEN_RATIO;
  return scramble(state);
}

/** Draws a number from the open stream, uniform and strictly between 0 and 1. */
export function uniform(): f64 {
  return (<f64>(<i64>(randomBits() >> 12)) + 0.5) * f64.EPSILON;
}
