import type { PeriodData } from '../model/period-data.ts';

/** What codes stand for. */
export type Names = ReadonlyMap<string, string | null>;

export async function airportNames(data: PeriodData): Promise<Names> {
  return new Map((await data.network()).airports.map(({ code, name }) => [code, name]));
}
