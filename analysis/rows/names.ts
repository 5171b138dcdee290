import type { PeriodData } from '../../model/query/period-data.ts';

/** What codes stand for. */
export type Names = ReadonlyMap<string, string | null>;

export async function placeNames(data: PeriodData): Promise<Names> {
  return new Map((await data.network()).places.map(({ code, name }) => [code, name]));
}
