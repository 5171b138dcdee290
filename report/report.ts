import { KIND_ANALYSES } from '../analysis/kinds.ts';
import { type ArchiveOutcome, archiveOutcomes, entryNamed } from '../analysis/running/archive.ts';
import type { ParameterValues } from '../model/query/analysis.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import { KIND_REPORTS } from './kinds.ts';
import { html } from './page/html.ts';
import { layOut } from './page/layout.ts';
import type { Edition, Section } from './page/page.ts';
import { PeriodResults, type Showing, type Weight } from './period-results.ts';
import { routeRow } from './sections/network-map.ts';
import { type RunFacts, trustSection } from './sections/trust.ts';

/** The report on all of a period's results, as one HTML file that needs no network. The same input gives the same bytes. */
export async function renderReport(
  data: PeriodData,
  outcomes: readonly ArchiveOutcome[],
  facts: RunFacts,
): Promise<string> {
  const results = await resultsOf(data, outcomes, { weight: await weightOf(data) });
  const edition = await KIND_REPORTS[data.kind].edition(results);
  const sections = [...edition.sections, trustSection(results, facts, edition.dataNotes)];
  return layOut(facts.dataset, { ...edition, sections });
}

/** Stands for the result of PageRank by whichever weight is in use. */
export const WEIGHED_PAGERANK = 'weighed pagerank';

/**
 * Works out the named results and the list of places. `more` holds further parameters, by the name of the result. `by` is the
 * weight that a reader has chosen.
 */
export async function askFor(
  data: PeriodData,
  names: readonly string[],
  more: Record<string, ParameterValues> = {},
  by?: string,
): Promise<PeriodResults> {
  const weight = await weightOf(data, by);
  const entries = [KIND_ANALYSES[data.kind].placeListing.name, ...names]
    .map((name) => (name === WEIGHED_PAGERANK ? (weight?.pagerank ?? 'pagerank') : name))
    .map((name) => entryNamed(data, name))
    .map((entry) => ({ ...entry, given: { ...entry.given, ...more[entry.name] } }));
  return resultsOf(data, await archiveOutcomes(data, undefined, entries), { weight, listsAll: true });
}

/** The kind's own weight, unless the reader wants another, or no route has any, as in a file of cargo flights. */
async function weightOf(data: PeriodData, by?: string): Promise<Weight | undefined> {
  const { weight } = KIND_REPORTS[data.kind];
  if (!weight || (by ?? weight.key) !== weight.key || !data.columns.has(weight.key)) return undefined;
  return (await data.network()).routes.some((route) => routeRow(data.kind, route)[weight.key]) ? weight : undefined;
}

async function resultsOf(
  data: PeriodData,
  outcomes: readonly ArchiveOutcome[],
  showing: Omit<Showing, 'naming'>,
): Promise<PeriodResults> {
  const { naming } = KIND_REPORTS[data.kind];
  return new PeriodResults(data, outcomes, await data.network(), await data.inputs(), { ...showing, naming });
}

/** The front page alone, from as few results as it needs. */
export async function reportFront(data: PeriodData, by?: string): Promise<Edition> {
  const report = KIND_REPORTS[data.kind];
  const names = ['summary', 'degree', 'degree-routes', WEIGHED_PAGERANK, 'communities', ...report.frontResults];
  return report.edition(await askFor(data, names, {}, by), true);
}

/** The sections that follow the front page, without the last one, which is about a run. */
export async function reportSections(data: PeriodData): Promise<Section[]> {
  const results = await resultsOf(data, await archiveOutcomes(data), { listsAll: true });
  return (await KIND_REPORTS[data.kind].edition(results)).sections;
}

/** Stands in for a report that could not be made. It needs none of the assets, which may be what is wrong. */
export function renderFailedReport(cause: string): string {
  return html`<!doctype html>
    <meta charset="utf-8" />
    <title>No report · flightgraph</title>
    <p>This run's report could not be made: ${cause}</p>
    <p>Its results are in the files beside this one, which <a href="manifest.json">the manifest</a> lists.</p>`.text;
}
