/** The parts of a day, by their first and last hour. The night runs across midnight. */
export const BANDS = [
  { name: '06-09', first: 6, last: 9 },
  { name: '10-14', first: 10, last: 14 },
  { name: '15-19', first: 15, last: 19 },
  { name: '20-05', first: 20, last: 5 },
] as const;

export function bandOf(hour: number): string {
  return (BANDS.find(({ first, last }) => first <= hour && hour <= last) ?? BANDS[3]).name;
}
