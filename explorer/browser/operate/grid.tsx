import type { JSX, TargetedKeyboardEvent } from 'preact';
import { addMonths, type Month, monthsBetween } from '../../../model/calendar/month.ts';
import type { State, StatusRow } from '../../../model/ledger/status.ts';
import type { Progress } from '../../../model/workflow/progress.ts';
import { formatTick, monthName, monthWord } from '../../../report/page/format.ts';
import { go } from '../address.ts';

export const STATE_WORDS: Record<State, string> = {
  loaded: 'Loaded',
  running: 'Running',
  failed: 'Failed',
  held: 'Held',
  available: 'Ready to load',
  strays: 'Strays only',
  removed: 'Removed',
};

/** Each state has a sign too, so that it can be told without seeing its colour. */
const SIGNS: Partial<Record<State, string>> = { failed: '!', held: '?', running: '…', removed: '×' };
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -12, ArrowDown: 12 };

/** A row for each year and a cell for each month. Tab enters it once, and the arrow keys move within it. */
export function Grid({
  rows,
  progress,
  shown,
  isWhole,
}: {
  rows: StatusRow[];
  progress: Progress[];
  shown: Month | null;
  /** While a service is down only some months are known, and one that is not listed may well have a file. */
  isWhole: boolean;
}): JSX.Element {
  const byMonth = new Map(rows.map((row) => [row.month ?? '', row]));
  const known = [...byMonth.keys()];
  const [first = '', last = ''] = [known[0], known.at(-1)];
  const years = [...new Set(known.map((month) => month.slice(0, 4)))];
  const monthsOf = (year: string): Month[] => monthsBetween(`${year}-01`, `${year}-12`);

  const move = (event: TargetedKeyboardEvent<HTMLElement>): void => {
    const step = STEPS[event.key];
    if (step === undefined || shown === null) return;
    event.preventDefault();
    let month = addMonths(shown, step);
    while (!byMonth.has(month) && month > first && month < last) month = addMonths(month, step);
    if (!byMonth.has(month)) return;
    go({ month }, 'replace');
    event.currentTarget.querySelector<HTMLElement>(`[data-month="${month}"]`)?.focus();
  };
  const cell = (month: Month): JSX.Element => {
    const row = byMonth.get(month);
    if (!row) return <span class={isWhole && month > first && month < last ? 'gap' : undefined} />;
    const { done = 0, total = 0 } = progress.find(({ subject }) => subject === month) ?? {};
    const count =
      row.flights === null ? '' : formatTick(Number(row.flights.toPrecision(row.flights < 1e5 ? 2 : 3)), 'count');
    return (
      <button
        type="button"
        class={`state ${row.state}`}
        style={{ '--done': `${total > 0 ? (100 * done) / total : 0}%` }}
        data-month={month}
        tabIndex={month === shown ? 0 : -1}
        aria-pressed={month === shown}
        onClick={() => go({ month }, 'replace')}
      >
        <span class="unseen">{`${monthName(month)}: ${STATE_WORDS[row.state]}`}</span>
        {SIGNS[row.state] ? <b aria-hidden="true">{SIGNS[row.state]}</b> : <small>{count}</small>}
      </button>
    );
  };
  return (
    <>
      <table class={years.length > 6 ? 'grid long' : 'grid'} aria-label="Months" onKeyDown={move}>
        <thead>
          <tr>
            <td />
            {monthsOf('2000').map((month) => (
              <th key={month} scope="col">
                {monthWord(month).slice(0, 1)}
                <span>{monthWord(month).slice(1, 3)}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {years.map((year) => (
            <tr key={year}>
              <th scope="row">{year}</th>
              {monthsOf(year).map((month) => (
                <td key={month}>{cell(month)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <ul class="states-key">
        {Object.entries(STATE_WORDS).map(([state, word]) => (
          <li key={state}>
            <i class={`state ${state}`} /> {word}
          </li>
        ))}
        <li>
          <i class="gap" /> No file
        </li>
      </ul>
    </>
  );
}
