// The example of an analysis's help, fitted to the data at hand and tried on it.
import { flagOf } from '../../analysis/running/parameters.ts';
import { findAnalysis } from '../../analysis/running/prepare.ts';
import type { Month } from '../../model/calendar/month.ts';
import { FlightgraphError } from '../../model/errors.ts';
import type { Parameter } from '../../model/query/analysis.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { at } from '../../util/at.ts';
import { firstRows } from './answer.ts';

type Flags = Record<string, string>;

/** The first version that has a row. If none has, the first that can be asked, whose answer says why it is empty. */
export async function exampleOf(data: PeriodData, name: string, loaded: readonly Month[]): Promise<Flags> {
  const versions = await versionsOf(data, name, loaded);
  let askable: Flags | undefined;
  for (const parameters of versions) {
    try {
      const { rows } = await firstRows(data, { name, parameters, limit: 1, format: 'json' }, 1);
      if (rows.length > 0) return parameters;
      askable ??= parameters;
    } catch (error) {
      if (!(error instanceof FlightgraphError)) throw error;
    }
  }
  return askable ?? at(versions, 0);
}

/** With the help's own places, then with those of the busiest route, and then with one optional flag fewer each time. */
async function versionsOf(data: PeriodData, name: string, loaded: readonly Month[]): Promise<Flags[]> {
  const analysis = findAnalysis(name, data.additions);
  const { places, routes } = await data.network();
  const [busiest] = routes
    .filter(({ origin, destination }) => origin !== destination)
    .sort((a, b) => b.flights - a.flights);
  const { month, partial } = at(await data.inputs(), 0);
  const against = loaded.findLast((other) => other < month) ?? loaded.find((other) => !data.months.includes(other));

  const fitted = (keepsPlaces: boolean): Flags => {
    const ends = busiest ? [busiest.origin, busiest.destination] : [];
    const named = [...new Set(analysis.example.match(/\b[A-Z]{3}\b/g))];
    const isKept = keepsPlaces && named.every((code) => places.some((place) => place.code === code));
    const words = [...analysis.example.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)].map(([, double, single, bare]) =>
      (double ?? single ?? bare ?? '')
        .replace(/\b[A-Z]{3}\b/g, (code) => (isKept ? code : (ends[named.indexOf(code)] ?? code)))
        .replace(/^\d{4}-\d\d-\d\d$/, partial?.partialThrough ?? `${month}-15`)
        .replace(/^\d{4}-\d\d$/, against ?? ''),
    );
    const flagsOf = (parameters: readonly Parameter[]): Flags =>
      Object.fromEntries(
        parameters.flatMap(({ name: flag, type, positional }) => {
          const found = positional ? 0 : words.indexOf(flagOf(flag));
          const value = found < 0 ? undefined : type === 'switch' ? 'true' : words[found + 1];
          return value ? [[flag, value]] : [];
        }),
      );
    const own = flagsOf(analysis.parameters);
    const inner = analysis.wraps === undefined ? undefined : own[analysis.wraps];
    return { ...own, ...(inner && flagsOf(findAnalysis(inner, data.additions).parameters)) };
  };

  const versions = [fitted(true), fitted(false)];
  const required = analysis.parameters.filter((parameter) => parameter.required).map((parameter) => parameter.name);
  let left = Object.entries(at(versions, 1));
  for (const [flag] of left.toReversed().filter(([each]) => !required.includes(each))) {
    left = left.filter(([each]) => each !== flag);
    versions.push(Object.fromEntries(left));
  }
  return [...new Map(versions.map((flags) => [JSON.stringify(flags), flags])).values()];
}
