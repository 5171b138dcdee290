import { KIND_ANALYSES } from '../analysis/kinds.ts';
import { type ArchiveOutcome, archiveOutcomes, entryNamed } from '../analysis/running/archive.ts';
import type { ParameterValues } from '../model/query/analysis.ts';
import type { PeriodData } from '../model/query/period-data.ts';
import { KIND_REPORTS } from './kinds.ts';
import { html } from './page/html.ts';
import { layOut } from './page/layout.ts';
import type { Edition, Section } from './page/page.ts';
import { PeriodResults } from './period-results.ts';
import { type RunFacts, trustSection } from './sections/trust.ts';

/** The report on all of a period's results, as one HTML file that needs no network. The same input gives the same bytes. */
export async function renderReport(
  data: PeriodData,
  outcomes: readonly ArchiveOutcome[],
  facts: RunFacts,
): Promise<string> {
  const results = await resultsOf(data, outcomes);
  const edition = await KIND_REPORTS[data.kind].edition(results);
  const sections = [...edition.sections, trustSection(results, facts, edition.dataNotes)];
  return layOut(facts.dataset, { ...edition, sections });
}

/** Works out the named results and the list of places. `more` holds further parameters, by the name of the result. */
export async function askFor(
  data: PeriodData,
  names: readonly string[],
  more: Record<string, ParameterValues> = {},
): Promise<PeriodResults> {
  const entries = [KIND_ANALYSES[data.kind].placeListing.name, ...names]
    .map((name) => entryNamed(data, name))
    .map((entry) => ({ ...entry, given: { ...entry.given, ...more[entry.name] } }));
  return resultsOf(data, await archiveOutcomes(data, undefined, entries));
}

async function resultsOf(data: PeriodData, outcomes: readonly ArchiveOutcome[]): Promise<PeriodResults> {
  return new PeriodResults(data, outcomes, await data.network(), await data.inputs(), KIND_REPORTS[data.kind].naming);
}

/** The front page alone, from as few results as it needs. */
export async function reportFront(data: PeriodData): Promise<Edition> {
  const report = KIND_REPORTS[data.kind];
  const names = ['summary', 'degree', 'degree-routes', 'pagerank', 'communities', ...report.frontResults];
  return report.edition(await askFor(data, names), true);
}

/** The sections that follow the front page, without the last one, which is about a run. */
export async function reportSections(data: PeriodData): Promise<Section[]> {
  const results = await resultsOf(data, await archiveOutcomes(data));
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
