import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ServiceHealth } from '../../../model/connections.ts';
import { listed } from '../../../report/page/format.ts';
import { counted, formatCount } from '../../../util/words.ts';
import type { Work } from '../../protocol.ts';
import { Cautions, Problem, Title, Waiting } from '../parts/words.tsx';
import { useReply } from '../requests.ts';
import { useScope } from '../scope.tsx';
import { Archive } from './archive.tsx';
import { Backfill } from './backfill.tsx';
import { Drop } from './drop.tsx';
import { Grid, STATE_WORDS } from './grid.tsx';
import { Schedules } from './schedules.tsx';
import { Detail, Stages } from './standing.tsx';
import { Jobs } from './jobs.tsx';
import { isOpen, StatusContext } from './outcome.tsx';

const [BUSY_MS, QUIET_MS] = [700, 2500];

export function Operate(): JSX.Element {
  const {
    dataset,
    server,
    view: { flags },
  } = useScope();
  const [changes, setChanges] = useState(0);
  const [everyMs, setEveryMs] = useState(QUIET_MS);
  const { data: work, error } = useReply<Work>(`/page/datasets/${dataset}/work`, { everyMs, stamp: changes });
  const onChange = (): void => setChanges((count) => count + 1);
  const isBusy =
    work !== undefined &&
    (work.progress.length > 0 || [...work.status, ...work.jobs].some(({ state }) => state === 'running'));
  if (isBusy !== (everyMs === BUSY_MS)) setEveryMs(isBusy ? BUSY_MS : QUIET_MS);

  const { status = [], progress = [], notes = [], isWhole = true } = work ?? {};
  const months = status.filter(({ month }) => month !== null);
  const shown =
    months.find(({ month }) => month === flags.month) ??
    (['failed', 'held', 'running', 'loaded', 'available', 'strays', 'removed'] as const)
      .map((wanted) => months.findLast(({ state }) => state === wanted))
      .find(Boolean);
  const deliveries = status.filter(({ month, state }) => month === null && state !== 'running');
  return (
    <StatusContext.Provider value={work?.status ?? null}>
      <Title text={`The months of “${dataset}”`} />
      {work && <p class="lead">{summaryOf(work, server.readOnly)}</p>}
      <Services said={[...notes, error?.message ?? '']} />
      {error ? <Problem error={error} /> : work ? <Cautions texts={notes} /> : <Waiting />}
      {shown && (
        <div class="months">
          <div>
            <Grid rows={months} progress={progress} shown={shown.month} isWhole={isWhole} />
            <Stages progress={progress} />
          </div>
          <Detail key={shown.month} row={shown} onChange={onChange} />
        </div>
      )}
      {!shown && <Stages progress={progress} />}
      {deliveries.map((row) => (
        <Detail key={row.workflowId} row={row} onChange={onChange} />
      ))}
      {!server.readOnly && (
        <>
          <Part title="Load a file" lead="See how its columns are read, correct them, and only then load it.">
            <Drop onChange={onChange} />
          </Part>
          <Part title="Backfill" lead="Load a range of months from the files in the bucket, or fetch them from BTS.">
            {work && <Backfill rows={months} onChange={onChange} />}
          </Part>
        </>
      )}
      <Part title="Jobs" lead="What was started here, by a command or by a schedule, and how it ended.">
        {work && <Jobs jobs={work.jobs} onChange={onChange} />}
      </Part>
      <Part title="Schedules" lead="One loads whatever is new, and one archives the latest periods.">
        <Schedules stamp={work?.jobs.map(({ state }) => state).join()} onChange={onChange} />
      </Part>
      <Part title="The archive" lead="Every run keeps its report as it was made.">
        <Archive
          stamp={work?.jobs
            .filter((job) => !isOpen(job))
            .map(({ job }) => job)
            .join()}
        />
      </Part>
    </StatusContext.Provider>
  );
}

function summaryOf({ status }: Work, readOnly: boolean): string {
  const counts = Object.entries(STATE_WORDS)
    .filter(([state]) => state !== 'strays')
    .map(([state, word]) => ({
      word,
      count: status.filter((row) => row.month !== null && row.state === state).length,
    }))
    .filter(({ count }) => count > 0);
  if (counts.length === 0)
    return `It has none yet.${readOnly ? '' : ' Drop a file below, or backfill some months from BTS.'}`;
  const phrases = counts.map(
    ({ word, count }, at) => `${at === 0 ? counted(count, 'month') : formatCount(count)} ${word.toLowerCase()}`,
  );
  return `${listed(phrases)}.`;
}

/** A problem that is in one of the texts `said` is not told again. */
function Services({ said }: { said: string[] }): JSX.Element {
  const { data = [] } = useReply<ServiceHealth[]>('/page/health', { everyMs: 5000 });
  const untold = data.flatMap(({ service, problem }) =>
    problem === null || said.some((text) => text.includes(problem))
      ? []
      : [problem.includes(service) ? problem : `${service}: ${problem}`],
  );
  return (
    <>
      <ul class="services" aria-label="Services">
        {data.map(({ service, problem }) => (
          <li key={service} class={problem === null ? undefined : 'down'}>
            {service} {problem === null ? <span class="unseen">is up</span> : 'is down'}
          </li>
        ))}
      </ul>
      <Cautions texts={untold} />
    </>
  );
}

function Part({ title, lead, children }: { title: string; lead: string; children: ComponentChildren }): JSX.Element {
  return (
    <section class="part">
      <header>
        <h2>{title}</h2>
        <p>{lead}</p>
      </header>
      <div>{children}</div>
    </section>
  );
}
