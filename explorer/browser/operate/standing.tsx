// How one month or delivery stands, and what can be done about it.
import type { JSX } from 'preact';
import type { StatusRow } from '../../../model/ledger/status.ts';
import type { Progress } from '../../../model/workflow/progress.ts';
import { capitalised, dayName, monthName, percent } from '../../../report/page/format.ts';
import { formatCount } from '../../../util/words.ts';
import type { Done } from '../../protocol.ts';
import { pageAddress } from '../address.ts';
import { Cautions, LabelledList } from '../parts/words.tsx';
import { useAction } from '../requests.ts';
import { InView, useScope } from '../scope.tsx';
import { STATE_WORDS } from './grid.tsx';
import { Outcome, RunLink } from './outcome.tsx';
import { Warnings } from '../parts/warnings.tsx';

interface Choice {
  label: string;
  action: string;
  body: object;
}

/** What an operator can do about a row, with the usual action first. */
function choicesFor({ month, state, workflowId }: StatusRow): Choice[] {
  const backfill = (label: string, force: boolean): Choice => ({
    label,
    action: 'backfill',
    body: { from: month, to: month, force },
  });
  const withdraw = { label: 'Withdraw the delivery', action: 'withdraw', body: { workflowId } };
  const isDelivery = workflowId?.startsWith('deliver-');
  if (month === null && state !== 'failed') return [withdraw];
  if (month === null)
    return [
      { label: 'Retry all that failed', action: 'retry', body: {} },
      isDelivery ? withdraw : { ...withdraw, label: 'Forget it' },
    ];
  if (state === 'failed')
    return [{ label: 'Retry', action: 'retry', body: { month } }, ...(isDelivery ? [withdraw] : [])];
  if (state === 'held') return [backfill('Accept it and load', true), withdraw];
  if (state === 'removed') return [backfill('Bring it back', true)];
  return state === 'available' ? [backfill('Load it', false)] : [];
}

export function Detail({ row, onChange }: { row: StatusRow; onChange: () => void }): JSX.Element {
  const { dataset, server, facts, view } = useScope();
  const action = useAction<Done>(onChange);
  const { month, state, stage, flights, rejected, workflowId, error, partialThrough, missingDays } = row;
  const isLoaded = facts.months.some((loaded) => loaded.month === month);
  const lines = Object.entries({
    State: STATE_WORDS[state],
    Stage: stage && capitalised(stage),
    [capitalised(facts.kind ?? 'rows')]: flights === null ? null : formatCount(flights),
    Rejected: rejected === null ? null : formatCount(rejected),
    'Partial, through': partialThrough && dayName(partialThrough),
    'Days missing': missingDays,
    'In Neo4j': row.routesOnly ? 'Routes only' : null,
  }).flatMap(([label, text]) => (text === null ? [] : [{ label, text }]));
  return (
    <section class="standing">
      <h2>
        {month
          ? monthName(month)
          : state !== 'failed'
            ? 'A file that waits'
            : workflowId?.startsWith('deliver-')
              ? 'A delivery that failed'
              : 'Work that failed'}
      </h2>
      <LabelledList entries={lines} />
      <Cautions texts={error === null ? [] : [error]} />
      {month && isLoaded && (
        <InView view={{ ...view, period: month }}>
          <Warnings />
        </InView>
      )}
      <div class="row">
        {!server.readOnly &&
          choicesFor(row).map(({ label, action: name, body }, at) => (
            <button
              key={label}
              type="button"
              class={at === 0 ? 'primary' : 'secondary'}
              aria-disabled={action.isBusy}
              onClick={() => void action.run(`/page/datasets/${dataset}/${name}`, body)}
            >
              {label}
            </button>
          ))}
      </div>
      <div class="row links">
        {isLoaded && <a href={pageAddress(dataset, 'explore', { period: month ?? '' })}>Explore this month</a>}
        {workflowId !== null && <RunLink workflowId={workflowId} />}
      </div>
      <Outcome action={action} isBrief />
    </section>
  );
}

export function Stages({ progress }: { progress: Progress[] }): JSX.Element | null {
  return progress.length === 0 ? null : (
    <ul class="stages" aria-label="Under way">
      {progress.map(({ subject, stage, done, total, error }) => (
        <li key={subject}>
          <b>{subject}</b>
          <span>{capitalised(stage)}</span>
          {total > 0 ? (
            <progress aria-label={stage} max={total} value={done} />
          ) : (
            <progress key="unknown" aria-label={stage} />
          )}
          <data>{total > 0 && percent(done / total, 0)}</data>
          {error && <small>Trying again after: {error}</small>}
        </li>
      ))}
    </ul>
  );
}
