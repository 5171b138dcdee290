import type { JSX } from 'preact';
import type { JobRow, StageRow } from '../../../model/workflow/jobs.ts';
import { capitalised, momentName } from '../../../report/page/format.ts';
import { groupedBy, textIn } from '../../../report/page/table.ts';
import { formatCount } from '../../../util/words.ts';
import type { Done } from '../../protocol.ts';
import { go } from '../address.ts';
import { Problem, Waiting } from '../parts/words.tsx';
import { useAction } from '../requests.ts';
import { useScope } from '../scope.tsx';
import { isOpen, Lines, RunLink, useJob } from './outcome.tsx';

const lengthOf = (seconds: number): string =>
  seconds < 120 ? `${seconds} s` : `${formatCount(Math.round(seconds / 60))} min`;

/** The address says which job is open. */
export function Jobs({ jobs, onChange }: { jobs: JobRow[]; onChange: () => void }): JSX.Element {
  const { job: chosen } = useScope().view.flags;
  if (jobs.length === 0) return <p>None has been started yet.</p>;
  return (
    <ul class="jobs">
      {jobs.map(({ job, what, state, startedBy, startedAt, seconds }) => (
        <li key={job}>
          <button
            type="button"
            aria-expanded={job === chosen}
            onClick={() => go({ job: job === chosen ? undefined : job }, 'replace')}
          >
            <b>{capitalised(what)}</b> <span class={`state ${state}`}>{capitalised(state)}</span>{' '}
            <small>
              {momentName(startedAt)}, by the {startedBy} · {lengthOf(seconds)}
            </small>
          </button>
          {job === chosen && <Account job={job} onChange={onChange} />}
        </li>
      ))}
    </ul>
  );
}

function Account({ job, onChange }: { job: string; onChange: () => void }): JSX.Element {
  const { dataset, server } = useScope();
  const { data, error } = useJob(job, { stages: 'true' });
  const cancel = useAction<Done>(onChange);
  if (!data) return error ? <Problem error={error} /> : <Waiting />;
  return (
    <div class="account">
      <Timeline stages={data.stages} />
      <Lines months={data.months} notes={data.notes} />
      {cancel.error && <Problem error={cancel.error} />}
      <div class="row links">
        {isOpen(data) && !server.readOnly && (
          <button
            type="button"
            class="secondary"
            aria-disabled={cancel.isBusy}
            onClick={() => void cancel.run(`/page/datasets/${dataset}/cancel`, { job })}
          >
            {cancel.isBusy ? 'Cancelling…' : 'Cancel'}
          </button>
        )}
        <RunLink workflowId={job} />
      </div>
    </div>
  );
}

/** A lane for each month or file, with its stages where they fell in the job's time. */
function Timeline({ stages }: { stages: StageRow[] }): JSX.Element {
  const startOf = ({ startedAt }: StageRow): number => Date.parse(startedAt) / 1000;
  const first = stages.reduce((least, stage) => Math.min(least, startOf(stage)), Infinity);
  const length = stages.reduce((most, stage) => Math.max(most, startOf(stage) + stage.seconds - first), 0.1);
  const lanes = groupedBy(stages, (stage) => textIn(stage, 'subject')) as Map<string, StageRow[]>;
  const wordsOf = ({ stage, state, seconds, attempts }: StageRow): string =>
    `${capitalised(stage)}: ${state === 'done' ? '' : `${state}, `}${lengthOf(seconds)}${attempts > 1 ? `, ${attempts} attempts` : ''}`;
  return (
    <ul class="lanes" aria-label="Stages">
      {[...lanes].map(([subject, own]) => (
        <li key={subject}>
          <details>
            <summary>
              <span>{subject}</span>
              <span class="lane" aria-hidden="true">
                {own.map((stage, at) => (
                  <i
                    key={at}
                    class={stage.state}
                    title={wordsOf(stage)}
                    style={{
                      left: `${(100 * (startOf(stage) - first)) / length}%`,
                      width: `${(100 * stage.seconds) / length}%`,
                    }}
                  />
                ))}
              </span>
            </summary>
            <p class="remark">{own.map(wordsOf).join(' · ')}</p>
          </details>
        </li>
      ))}
    </ul>
  );
}
