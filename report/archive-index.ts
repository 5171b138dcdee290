import type { ListedRun } from '../model/records/archive.ts';
import { parsePeriod } from '../model/calendar/period.ts';
import { compareText, counted } from '../util/words.ts';
import { documentOf } from './page/document.ts';
import { momentName, periodName } from './page/format.ts';
import { html, type Markup } from './page/html.ts';
import { masthead } from './page/layout.ts';

/** A page that lies beside the archive's period folders and links to every run. The latest period comes first. */
export function renderArchiveIndex(dataset: string, runs: ListedRun[]): string {
  const sorted = runs.toSorted((a, b) => {
    const [one, other] = [parsePeriod(a.period), parsePeriod(b.period)];
    return compareText(other.last, one.last) || compareText(one.first, other.first) || compareText(b.run, a.run);
  });
  const periods = new Set(runs.map(({ period }) => period)).size;
  const lead =
    runs.length === 0
      ? 'Nothing has been analysed yet. The command “flightgraph analyze” adds the first run.'
      : `${counted(runs.length, 'run')} over ${counted(periods, 'period')}. ` +
        'Each has a report to read, and a manifest that names its inputs and results.' +
        (runs.some(({ stale }) => stale)
          ? ' A run is out of date once a month that it draws on has been loaded, corrected or removed.'
          : '');
  const table = html`<table class="runs">
    <thead>
      <tr>
        <th scope="col">Report</th>
        <th scope="col">Analysed</th>
        <th scope="col">Manifest</th>
      </tr>
    </thead>
    <tbody>
      ${sorted.map((run, index) => runMarkup(run, sorted[index - 1]?.period !== run.period))}
    </tbody>
  </table>`;
  const body = html`${masthead(dataset)}
    <main>
      <h1>The archive</h1>
      <p class="lead">${lead}</p>
      ${runs.length > 0 && table}
    </main>`;
  return documentOf(`The archive of ${dataset} · flightgraph`, body);
}

function runMarkup({ run, period, createdAt, stale }: ListedRun, latest: boolean): Markup {
  const folder = `${encodeURIComponent(period)}/${encodeURIComponent(run)}`;
  const name = periodName(parsePeriod(period));
  return html`<tr class="${latest ? 'latest' : 'earlier'}">
    <th scope="row"><a href="${folder}/report.html">${latest ? name : `${name}, earlier run`}</a></th>
    <td>${momentName(createdAt)}${stale && html` <strong>Out of date</strong>`}</td>
    <td><a href="${folder}/manifest.json">${run}</a></td>
  </tr>`;
}
