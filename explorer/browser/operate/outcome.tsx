import { createContext, type JSX } from 'preact';
import { useContext, useRef, useState } from 'preact/hooks';
import { type KindName, KINDS } from '../../../model/kinds.ts';
import { outcomeOfStatus, type OutcomeRow } from '../../../model/workflow/outcome.ts';
import { monthName, monthsInBrief } from '../../../report/page/format.ts';
import { counted } from '../../../util/words.ts';
import type { Done, JobAccount } from '../../protocol.ts';
import { type Flags, pageAddress, withFlags } from '../address.ts';
import { Problem, Words } from '../parts/words.tsx';
import { type Action, type Asked, useReply } from '../requests.ts';
import { useScope } from '../scope.tsx';
import type { StatusRow } from '../../../model/ledger/status.ts';
import type { JobRow } from '../../../model/workflow/jobs.ts';
import { groupedBy } from '../../../report/page/table.ts';

export function RunLink({ workflowId }: { workflowId: string }): JSX.Element | null {
  const { workflowsUrl } = useScope().server;
  return workflowsUrl === null ? null : (
    <a href={workflowsUrl + encodeURIComponent(workflowId)} target="_blank" rel="noreferrer">
      Its run in the Temporal UI
    </a>
  );
}

/** The dataset's status as it is now, on the page that follows it. */
export const StatusContext = createContext<readonly StatusRow[] | null>(null);

const FOLLOW_MS = 1000;

export const isOpen = ({ state }: JobRow): boolean => state === 'running' || state === 'waiting';

/** Follows a job until it has ended. */
export function useJob(job: string | null | undefined, flags: Flags = {}): Asked<JobAccount> {
  const { dataset } = useScope();
  const [ended, setEnded] = useState<string>();
  const address = job ? withFlags(`/page/datasets/${dataset}/jobs/${encodeURIComponent(job)}`, flags) : null;
  const reply = useReply<JobAccount>(address, { everyMs: ended === job ? undefined : FOLLOW_MS });
  const data = reply.isStale ? undefined : reply.data;
  if (data && !isOpen(data) && ended !== job) setEnded(data.job);
  return { ...reply, data };
}

/** What a button did, and how the job that it started has ended. The brief form is for a place that shows that anyway. */
export function Outcome({
  action: { data, error },
  isBrief,
}: {
  action: Action<Done>;
  isBrief?: boolean;
}): JSX.Element {
  const status = useContext(StatusContext);
  const { data: job } = useJob(isBrief ? null : data?.job);
  const rows = [...(data?.months ?? []), ...(job?.months ?? [])];
  // What was held or had failed may have been mended since. The status lags a little, so it first has to have shown that.
  const seen = useRef(new Set<string>());
  const present = rows.map((row): OutcomeRow | null => {
    const now = status?.find((other) =>
      row.month === null ? other.workflowId === row.workflowId : other.month === row.month,
    );
    const key = JSON.stringify([data?.job, row]);
    if (now?.state === row.state) seen.current.add(key);
    if (!seen.current.has(key) || now?.state === row.state) return row;
    return now ? outcomeOfStatus(now) : null;
  });
  const isAsItEnded = present.every((row, at) => row === rows[at]);
  return (
    <div class="outcome" role="status">
      {error && <Problem error={error} />}
      {data?.job && !isBrief && (!job || job.state === 'running') && (
        <p class="remark">The job is running, and goes on if you leave this page.</p>
      )}
      {job?.state === 'cancelled' && <p class="remark">The job was cancelled.</p>}
      {job?.state === 'done' && rows.length + job.notes.length === 0 && (
        <p class="remark">The job found nothing to do.</p>
      )}
      <Lines
        months={present.filter((row) => row !== null)}
        notes={isAsItEnded ? [...(data?.notes ?? []), ...(job?.notes ?? [])] : []}
      />
    </div>
  );
}

/** What the command would print. Months that came out alike, and need no more words, share a line. */
export function Lines({ months, notes }: { months: OutcomeRow[]; notes: string[] }): JSX.Element {
  const { dataset, facts } = useScope();
  const isPlain = ({ month, error, state, note }: OutcomeRow): boolean =>
    month !== null && error === null && (state !== 'loaded' || note !== null || months.length > MOST_LISTED);
  const alike = groupedBy(months.filter(isPlain), ({ state, note }) =>
    state === 'missing' ? String(note) : [state, note ?? []].flat().join(', '),
  );
  return (
    <>
      {months
        .filter((row) => !isPlain(row))
        .map((row, at) => (
          <p key={at} class={row.error === null ? 'remark' : 'caution'}>
            <Words text={sentenceOf(row, facts.kind)} />{' '}
            {row.state === 'loaded' && row.month !== null && (
              <a href={pageAddress(dataset, 'explore', { period: row.month })}>Explore it</a>
            )}
          </p>
        ))}
      {[...alike].map(([how, rows]) => (
        <p key={how} class="remark">
          {monthsInBrief(
            rows.map(({ month }) => String(month)),
            Infinity,
          )}
          : {how}.
        </p>
      ))}
      {notes.map((note) => (
        <p key={note} class="remark">
          <Words text={note} />
        </p>
      ))}
    </>
  );
}

const MOST_LISTED = 12;

function sentenceOf({ month, state, stage, flights, note, error }: OutcomeRow, kind: KindName | null): string {
  const facts = [
    state === 'failed' && stage ? `failed in the stage “${stage}”` : state,
    ...(flights === null || kind === null ? [] : [counted(flights, KINDS[kind].edge)]),
    ...(note ? [note] : []),
  ];
  return `${month === null ? 'The work' : monthName(month)}: ${facts.join(', ')}. ${error ?? ''}`;
}
