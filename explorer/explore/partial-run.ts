// The report's figures read the results of a run. A page makes only those results that its figures need.
import { KIND_ANALYSES } from '../../analysis/kinds.ts';
import { findField } from '../../analysis/languages/where/fields.ts';
import { parseWhere } from '../../analysis/languages/where/parse-where.ts';
import { entriesFor } from '../../analysis/running/archive.ts';
import { unarchivedRun } from '../../client/unarchived-run.ts';
import { type KindName, KINDS } from '../../model/kinds.ts';
import type { Route } from '../../model/network/network.ts';
import { combineRoutes } from '../../model/network/routes.ts';
import type { ParameterValues } from '../../model/query/analysis.ts';
import { END_FIELDS } from '../../model/query/condition.ts';
import type { Row } from '../../model/query/table.ts';
import { ArchivedRun, type ReportInput } from '../../report/archived-run.ts';
import { KIND_REPORTS } from '../../report/kinds.ts';
import type { Section } from '../../report/page/page.ts';
import type { OpenPeriod } from '../../stores/period-view.ts';
import { KIND_PAGES } from './kinds.ts';

/** The named results and the list of places. `more` adds parameters to some of them. */
export function inputOf(
  data: OpenPeriod,
  names: readonly string[],
  more: Record<string, ParameterValues> = {},
): Promise<ReportInput> {
  const wanted = [KIND_ANALYSES[data.kind].placeListing.name, ...names];
  const entries = entriesFor(data)
    .filter(({ name }) => wanted.includes(name))
    .map((entry) => ({ ...entry, given: { ...entry.given, ...more[entry.name] } }));
  return unarchivedRun(data, '', () => undefined, entries);
}

export async function runOf(...asked: Parameters<typeof inputOf>): Promise<ArchivedRun> {
  return new ArchivedRun(await inputOf(...asked), KIND_REPORTS[asked[0].kind].naming);
}

/** The kind's own chapter on the edges that have these ends. */
export async function narrowedChapter(
  data: OpenPeriod,
  ends: { origin: string; destination?: string },
): Promise<Section> {
  const pages = KIND_PAGES[data.kind];
  const where = Object.entries(ends)
    .map(([end, code]) => `${end} = '${code.replaceAll("'", "''")}'`)
    .join(' and ');
  const more = Object.fromEntries(pages.narrowedResults.map((name) => [name, { where }]));
  const run = await runOf(data, ['summary', ...pages.narrowedResults], more);
  return pages.narrowed(
    run,
    parseWhere(where, (name) => findField(END_FIELDS, name)),
  );
}

export function routeRow(kind: KindName, route: Route): Row {
  const { origin, destination, flights, distance } = route;
  const measures = Object.entries(KINDS[kind].routeMeasures).map(([name, { read }]) => [name, read(route)] as const);
  return { origin, destination, count: flights, distance, ...Object.fromEntries(measures) };
}

/** For each place, as `key`, the measures of all routes that leave it. */
export function originMeasures(kind: KindName, routes: readonly Route[]): Row[] {
  const summed = combineRoutes(
    routes.map((route) => ({ ...route, destination: route.origin })),
    [],
    kind,
  );
  return summed.map((route) => ({
    ...routeRow(kind, route),
    key: route.origin,
    flights: route.flights,
    distance: null,
  }));
}
