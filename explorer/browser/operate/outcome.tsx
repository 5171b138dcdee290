import type { JSX } from 'preact';
import { type KindName, KINDS } from '../../../model/kinds.ts';
import type { OutcomeRow } from '../../../model/workflow/outcome.ts';
import { monthName } from '../../../report/page/format.ts';
import { counted } from '../../../util/words.ts';
import type { Done } from '../../protocol.ts';
import { pageAddress } from '../address.ts';
import { Problem, Words } from '../parts/words.tsx';
import type { Action } from '../requests.ts';
import { useScope } from '../scope.ts';

export function RunLink({ workflowId }: { workflowId: string }): JSX.Element | null {
  const { workflowsUrl } = useScope().server;
  return workflowsUrl === null ? null : (
    <a href={workflowsUrl + encodeURIComponent(workflowId)} target="_blank" rel="noreferrer">
      Its run in the Temporal UI
    </a>
  );
}

/** What a button did. The brief form does not say that work has begun, for pages that show the work anyway. */
export function Outcome({
  action: { data, error },
  isBrief,
}: {
  action: Action<Done>;
  isBrief?: boolean;
}): JSX.Element {
  const { dataset, facts } = useScope();
  const rows = data?.months?.filter(({ state }) => !isBrief || state !== 'running') ?? [];
  return (
    <div class="outcome" role="status">
      {error && <Problem error={error} />}
      {rows.map((row, at) => (
        <p key={at} class={row.error === null ? 'remark' : 'caution'}>
          <Words text={sentenceOf(row, facts.kind)} />{' '}
          {row.state === 'running' && row.workflowId !== null && <RunLink workflowId={row.workflowId} />}
          {row.state === 'loaded' && row.month !== null && (
            <a href={pageAddress(dataset, 'explore', { period: row.month })}>Explore it</a>
          )}
        </p>
      ))}
      {data?.notes.map((note) => (
        <p key={note} class="remark">
          <Words text={note} />
        </p>
      ))}
    </div>
  );
}

function sentenceOf({ month, state, flights, note, error }: OutcomeRow, kind: KindName | null): string {
  if (month === null && state === 'running') return 'The work has begun, and goes on if you leave this page.';
  const facts = [
    state,
    ...(flights === null || kind === null ? [] : [counted(flights, KINDS[kind].edge)]),
    ...(note ? [note] : []),
  ];
  return `${month === null ? 'The delivery' : monthName(month)}: ${facts.join(', ')}. ${error ?? ''}`;
}
