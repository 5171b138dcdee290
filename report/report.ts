import { KIND_REPORTS } from './kinds.ts';
import { layOut } from './page/layout.ts';
import type { ReportInput } from './archived-run.ts';

/** The report of one run, as a single HTML file that needs no network. The same input gives the same bytes. */
export async function renderReport(input: ReportInput): Promise<string> {
  return layOut(input.manifest.dataset, await KIND_REPORTS[input.data.kind].edition(input));
}
