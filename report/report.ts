import type { ReportInput } from './archived-run.ts';
import { KIND_REPORTS } from './kinds.ts';
import { html } from './page/html.ts';
import { layOut } from './page/layout.ts';

/** The report of one run, as a single HTML file that needs no network. The same input gives the same bytes. */
export async function renderReport(input: ReportInput): Promise<string> {
  return layOut(input.manifest.dataset, await KIND_REPORTS[input.data.kind].edition(input));
}

/** Stands in for a report that could not be made. It needs none of the assets, which may be what is wrong. */
export function renderFailedReport(cause: string): string {
  return html`<!doctype html>
    <meta charset="utf-8" />
    <title>No report · flightgraph</title>
    <p>This run's report could not be made: ${cause}</p>
    <p>Its results are in the files beside this one, which <a href="manifest.json">the manifest</a> lists.</p>`.text;
}
