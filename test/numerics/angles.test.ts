import { expect, test } from "vitest";
import { directionOf, turned } from "../../src/base/numerics/angles.js";

test("a direction turned by any angle is that of the sum, to rounding", () => {
  for (let rad = -8; rad <= 8; rad += 1 / 64) {
    const { sin, cos } = turned(directionOf(2.5), rad);
    expect(Math.hypot(sin - Math.sin(2.5 + rad), cos - Math.cos(2.5 + rad))).toBeLessThan(1e-15);
  }
});
