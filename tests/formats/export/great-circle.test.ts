import fc from 'fast-check';
import { expect, test } from 'vitest';
import { greatCircle } from '../../../formats/export/great-circle.ts';
import { metresBetween } from '../../../model/network/network.ts';
import { forAll, sum } from '../../analysis/arbitrary.ts';

const position = fc.tuple(fc.integer({ min: -180, max: 180 }), fc.integer({ min: -89, max: 89 }));
const placeAt = ([longitude, latitude]) => ({ longitude, latitude });
const kilometres = (a, b) => metresBetween(placeAt(a), placeAt(b)) / 1000;

test('a line takes the shortest way between its ends, and never jumps across the map', () =>
  forAll(500, [position, position], async (from, to) => {
    // Between opposite points every way is the shortest.
    fc.pre(kilometres(from, to) < 20_000);
    const lines = greatCircle(from, to);
    const steps = lines.flatMap((line) => line.slice(1).map((point, index) => [line[index], point]));
    expect([lines[0][0], lines.at(-1).at(-1)]).toEqual([from, to]);
    expect(steps.filter(([a, b]) => Math.abs(a[0] - b[0]) > 180)).toEqual([]);
    // Next to a pole, the point on the date line lies a little off the curve.
    const detour = sum(steps.map(([a, b]) => kilometres(a, b))) - kilometres(from, to);
    expect(Math.abs(detour)).toBeLessThan(lines.length > 1 ? 150 : 0.1);
  }));

test('Honolulu to Guam is cut at the date line', () => {
  const [east, west] = greatCircle([-157.92, 21.32], [144.8, 13.48]);
  expect([east.at(-1)[0], west[0][0]]).toEqual([-180, 180]);
  expect(east.at(-1)[1]).toBe(west[0][1]);
});
