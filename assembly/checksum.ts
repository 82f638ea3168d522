// Does the bulk of a CRC-32, about three times as fast as zlib does.
//
// A CRC is the remainder of the message, read as a polynomial over GF(2), on division by the generator G. Dividing first
// by any multiple of G leaves that remainder as it was. x^4018 + x^2091 + x^1837 + 1 is such a multiple, and so is its
// eighth power, whose terms lie whole bytes apart. So long division by it is three XORs of earlier bytes:
//
//   quotient[i] = message[i] ^ quotient[i - 1927] ^ quotient[i - 2181] ^ quotient[i - 4018]
//
// The last 4018 bytes of the quotient then fix the remainder, and zlib takes the CRC from those. The idea is that of
// Sam Russell's Chorba algorithm.

export const NEAR_LAG_BYTES: i32 = 1927;
export const MIDDLE_LAG_BYTES: i32 = 2181;
export const FAR_LAG_BYTES: i32 = 4018;

/** `divideBytes` works in whole steps, so a buffer's size must be a multiple of this. */
const STEP_BYTES: i32 = 64;

function divideVector(farthest: usize): void {
  const own = v128.xor(v128.load(farthest, FAR_LAG_BYTES, 1), v128.load(farthest, 0, 1));
  const near = v128.load(farthest, FAR_LAG_BYTES - NEAR_LAG_BYTES, 1);
  const middle = v128.load(farthest, FAR_LAG_BYTES - MIDDLE_LAG_BYTES, 1);
  v128.store(farthest, v128.xor(own, v128.xor(near, middle)), FAR_LAG_BYTES, 1);
}

/** Replaces the next bytes of a message with those of its quotient. The quotient so far must lie just before them. */
export function divideBytes(message: usize, bytes: i32): void {
  let farthest = message - FAR_LAG_BYTES;
  const end = farthest + bytes;
  do {
    divideVector(farthest);
    divideVector(farthest + 16);
    divideVector(farthest + 32);
    divideVector(farthest + 48);
    farthest += STEP_BYTES;
  } while (farthest < end);
}
