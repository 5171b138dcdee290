/**
 * Some files that look like trips hold totals for each bike and month, with made-up times and distances. This is told
 * from the rows of each month, not from the layout, as a file of the same layout could hold real trips.
 */
import { allOf, type Condition } from '../../model/query/condition.ts';
import { UnsupportedError } from '../../model/errors.ts';
import { describeMonths, type Month } from '../../model/calendar/month.ts';
import type { TripProfile, TripData } from '../../model/trips/scans.ts';

export type Artefact = 'totals' | 'midnight' | 'speed';

/** Allows for a few odd rows. One row alone shows no pattern. */
const nearlyAll = (part: number, whole: number): boolean => whole > 1 && part >= 0.95 * whole;
const atMidnight = (month: TripProfile): boolean => nearlyAll(month.atMidnight, month.withStart);
const oneSpeed = (month: TripProfile): boolean => nearlyAll(month.atThatSpeed, month.withSpeed);

const ARTEFACTS: Record<
  Artefact,
  { shows(month: TripProfile): boolean; says(months: string, found: TripProfile[]): string }
> = {
  totals: {
    shows: (month) =>
      month.withStation === 0 && (month.over24Hours > month.withLength / 2 || (atMidnight(month) && oneSpeed(month))),
    says: (months) => `The rows of ${months} look like totals for each bike and month, not single trips.`,
  },
  midnight: {
    shows: atMidnight,
    says: (months) =>
      `The rows of ${months} are stamped midnight, which is an artefact of the file: it gives no time of day.`,
  },
  speed: {
    shows: oneSpeed,
    says(months, found) {
      const speeds = new Set(found.map(({ kilometresPerHour }) => Number(kilometresPerHour?.toPrecision(3))));
      return `The distances of ${months} are just minutes at ${[...speeds].join(' or ')} km/h, so any speed is an artefact of the file.`;
    },
  },
};

export const EVERY_ARTEFACT = Object.keys(ARTEFACTS) as Artefact[];

/** The months that show any of these artefacts, and a sentence for each artefact that was found. */
export async function findArtefacts(
  data: TripData,
  wanted: readonly Artefact[],
): Promise<{ months: Month[]; notes: string[] }> {
  const profiles = await (await data.scans()).profiles();
  const monthsOf = (found: TripProfile[]): Month[] => found.map(({ month }) => month);
  return {
    months: monthsOf(profiles.filter((month) => wanted.some((artefact) => ARTEFACTS[artefact].shows(month)))),
    notes: wanted.flatMap((artefact) => {
      const found = profiles.filter((month) => ARTEFACTS[artefact].shows(month));
      return found.length === 0 ? [] : [ARTEFACTS[artefact].says(describeMonths(monthsOf(found)), found)];
    }),
  };
}

/** Narrows a condition to the months that are free of these artefacts. Throws when that leaves none. */
export async function withoutArtefacts(
  data: TripData,
  asker: string,
  spoilers: readonly Artefact[],
  where: Condition | null,
): Promise<{ where: Condition | null; months: Month[]; notes: string[] }> {
  const spoilt = await findArtefacts(data, spoilers);
  const months = data.months.filter((month) => !spoilt.months.includes(month));
  if (spoilt.months.length === 0) return { where, months, notes: [] };
  if (months.length === 0) {
    throw new UnsupportedError(
      `${asker} would mislead. ${spoilt.notes.join(' ')} Ingest a file of single trips with their times.`,
    );
  }
  return {
    where: allOf([where, { kind: 'in', field: { name: 'month', type: 'text' }, values: months }]),
    months,
    notes: [...spoilt.notes, `Left out for that reason: ${describeMonths(spoilt.months)}.`],
  };
}
