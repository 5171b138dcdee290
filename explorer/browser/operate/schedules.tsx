import type { JSX } from 'preact';
import type { ScheduleRow } from '../../../model/workflow/schedule.ts';
import { capitalised, momentName } from '../../../report/page/format.ts';
import type { Done } from '../../protocol.ts';
import { Cautions, Command, Problem } from '../parts/words.tsx';
import { useAction, useReply } from '../requests.ts';
import { useScope } from '../scope.tsx';
import { Outcome } from './outcome.tsx';

export function Schedules({ stamp = '', onChange }: { stamp?: string; onChange: () => void }): JSX.Element | null {
  const { dataset, server } = useScope();
  const address = `/page/datasets/${dataset}/schedules`;
  const action = useAction<Done>(onChange);
  const { data, error } = useReply<ScheduleRow[]>(address, {
    everyMs: 15_000,
    stamp: `${stamp} ${String(action.isBusy)}`,
  });
  const control = (label: string, change: string, name?: string): JSX.Element | false =>
    !server.readOnly && (
      <button
        type="button"
        class="secondary"
        aria-label={name && `${label}: ${name}`}
        aria-disabled={action.isBusy}
        onClick={() => void action.run(address, { change, name })}
      >
        {label}
      </button>
    );
  if (!data) return error ? <Problem error={error} /> : null;
  return (
    <>
      {data.length === 0 && (
        <div class="row">
          <p>This dataset has no schedules.</p>
          {control('Install the monthly ones', 'install')}
        </div>
      )}
      <ul class="entries">
        {data.map(({ schedule, cron, timeZone, paused, nextRun, lastRun, lastStates, lastError, command }) => (
          <li key={schedule}>
            <b>{capitalised(schedule)}</b>
            <p>
              {paused ? 'Paused.' : nextRun && `Next on ${momentName(nextRun)}.`}{' '}
              {lastRun ? `Last on ${momentName(lastRun)}.` : 'It has not run yet.'}{' '}
              {lastStates && `Its latest runs, newest first: ${lastStates}.`}
              <small>
                <code>{cron}</code> {timeZone}
              </small>
            </p>
            <div class="row">
              {paused ? control('Resume', 'resume', schedule) : control('Pause', 'pause', schedule)}
              {control('Run now', 'trigger', schedule)}
            </div>
            <Cautions texts={lastError === null ? [] : [lastError]} />
            <Command text={`npx ${command}`} />
          </li>
        ))}
      </ul>
      <Outcome action={action} />
    </>
  );
}
