type Measure = 'time' | 'length';

export interface Unit {
  name: string;
  measure: Measure;
  /** In seconds or in metres. */
  size: number;
  /** The words for it in a header or a flag, besides its name. */
  words: string;
}

export const UNITS = {
  milliseconds: { name: 'milliseconds', measure: 'time', size: 0.001, words: 'ms msec millis millisecond' },
  seconds: { name: 'seconds', measure: 'time', size: 1, words: 's sec secs second seg segundos' },
  minutes: { name: 'minutes', measure: 'time', size: 60, words: 'min mins minute minutos' },
  hours: { name: 'hours', measure: 'time', size: 3600, words: 'h hr hrs hour horas' },
  days: { name: 'days', measure: 'time', size: 86_400, words: 'd dias' },
  metres: { name: 'metres', measure: 'length', size: 1, words: 'm meters metros' },
  km: { name: 'km', measure: 'length', size: 1000, words: 'kms kilometres kilometers kilometros quilometros' },
  miles: { name: 'miles', measure: 'length', size: 1609.344, words: 'mi mile millas milhas' },
  nm: { name: 'nm', measure: 'length', size: 1852, words: 'nmi nauticalmiles' },
} as const satisfies Record<string, Unit>;

/** Each unit by each of its words. */
export const UNIT_WORDS: ReadonlyMap<string, Unit> = new Map(
  Object.values(UNITS).flatMap((unit) => [unit.name, ...unit.words.split(' ')].map((word) => [word, unit] as const)),
);

/** SQL for a number of one unit in another. */
export function converted(input: string, from: Unit | undefined, to: Unit | undefined): string {
  return !from || !to || from === to ? input : `(${input} * ${from.size} / ${to.size})`;
}
