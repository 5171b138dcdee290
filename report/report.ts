import { flightEdition } from './flights/edition.ts';
import { layOut } from './page/layout.ts';
import type { ReportInput } from './source.ts';
import { tripEdition } from './trips/edition.ts';

const EDITIONS = { flights: flightEdition, trips: tripEdition };

/** The report of one run, as a single HTML file that needs no network. The same input gives the same bytes. */
export async function renderReport(input: ReportInput): Promise<string> {
  return layOut(input.manifest.dataset, await EDITIONS[input.data.kind](input));
}
