// Colours are variables of the style sheet, so a drawing follows the theme and the printer without being redrawn.
import type { Ramp, Tone } from '../page/chart.ts';
import { formatTick, type Format } from '../page/format.ts';
import type { Legend } from './legend.ts';

/** How many shades each ramp has in the style sheet. */
const SHADES = 6;

export const UNKNOWN = 'var(--unknown)';

export function toneColour(tone: Tone): string {
  return `var(--${tone})`;
}

/** A paler colour for part of a series: a weekend, or a bar on the good side of the reference line. */
export function paleColour(tone: Tone): string {
  return toneColour(tone.startsWith('warm') ? 'warm-pale' : 'cool-pale');
}

export interface Colouring {
  colourOf: (value: number | null) => string;
  legend: Legend;
}

/** 1, 2, 5, 10, 20, 50 and so on, over every size that a report meets. */
export const ROUND_NUMBERS = Array.from({ length: 14 }, (_, index) => index - 4).flatMap((power) =>
  [1, 2, 5].map((digit) => Number(`${digit}e${power}`)),
);

/** Even, round steps across the middle of the values, so that an outlier does not wash the others out. */
function evenSteps(sorted: readonly number[]): number[] {
  const cut = Math.floor(sorted.length / 20);
  const high = Math.max(0, sorted.at(-1 - cut) ?? 0);
  const least = sorted[cut] ?? 0;
  const low = least === high ? 0 : least;
  if (low === high) return [1];
  const within = (size: number): [first: number, count: number] => {
    const first = Math.floor(low / size) + 1;
    return [first, Math.floor(high / size) - first + 1];
  };
  const sizes = ROUND_NUMBERS.flatMap((size) => (String(size).includes('2') ? [size, size * 1.5, size * 2] : [size]));
  const fits = (size: number): boolean => {
    const [first, count] = within(size);
    // Values on both sides of zero use two ramps, and so can have more steps.
    return first > 0 ? count < SHADES : count <= SHADES + 1 && first > 1 - SHADES && first + count < SHADES;
  };
  const size = sizes.find(fits) ?? 1;
  const [first, count] = within(size);
  return Array.from({ length: Math.max(count, 1) }, (_, index) => (first + index) * size);
}

function stepsOf(ramp: Ramp, sorted: readonly number[]): number[] {
  const top = sorted.at(-1) ?? 0;
  const median = sorted[Math.floor(sorted.length / 2)] ?? 0;
  if (ramp === 'skewed' && top > 8 * median) return ROUND_NUMBERS.filter((step) => step < top).slice(1 - SHADES);
  if (ramp !== 'diverging') return evenSteps(sorted);
  const sizes = sorted.map(Math.abs).sort((a, b) => a - b);
  const far = ROUND_NUMBERS.findLastIndex((step) => step <= Math.max(2, sizes[Math.floor(sizes.length * 0.85)] ?? 0));
  const [inner = 1, outer = 2] = [ROUND_NUMBERS[far - 2], ROUND_NUMBERS[far]];
  return [-outer, -inner, inner, outer];
}

const DIVERGING = ['warm-5', 'warm-3', 'neutral', 'cool-3', 'cool-5'];

/** On the warm ramp, what lies below zero is early, and so is blue. */
function shadesOf(ramp: Ramp, steps: readonly number[]): string[] {
  if (ramp === 'diverging') return DIVERGING;
  const early = ramp === 'warm' ? steps.filter((step) => step <= 0).length : 0;
  const rest = steps.length + 1 - early;
  const stride = Math.min((SHADES - 1) / Math.max(rest - 1, 1), early > 0 ? 1 : SHADES);
  const first = early > 0 ? 2 : 1;
  return [
    ...Array.from({ length: early }, (_, index) => `cool-${early - index + 1}`),
    ...Array.from(
      { length: rest },
      (_, index) => `${ramp === 'warm' ? 'warm' : 'cool'}-${first + Math.round(index * stride)}`,
    ),
  ];
}

export function rampOver(values: readonly (number | null)[], ramp: Ramp, format: Format, title?: string): Colouring {
  const steps = stepsOf(
    ramp,
    values.filter((value) => value !== null).sort((a, b) => a - b),
  );
  const colours = shadesOf(ramp, steps).map((name) => `var(--${name})`);
  return {
    colourOf: (value) =>
      value === null ? UNKNOWN : (colours[steps.filter((step) => value >= step).length] ?? UNKNOWN),
    legend: { title, colours, labels: steps.map((step) => formatTick(step, format)) },
  };
}

/** The ink that can be read on a shade of a ramp. */
export function inkOn(colour: string): string {
  return /-[56]\)$/.test(colour) ? 'var(--paper)' : 'var(--ink)';
}
