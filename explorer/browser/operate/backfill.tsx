import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Row } from '../../../model/query/table.ts';
import type { Only } from '../../../model/workflow/choices.ts';
import { capitalised } from '../../../report/page/format.ts';
import { tableOf } from '../../../report/page/table.ts';
import { counted } from '../../../util/words.ts';
import type { StatusRow } from '../../../model/ledger/status.ts';
import type { Done } from '../../protocol.ts';
import { CONTROLS } from '../../wording.ts';
import { TableView } from '../parts/figures.tsx';
import { Problem } from '../parts/words.tsx';
import { useAction } from '../requests.ts';
import { useScope } from '../scope.tsx';
import { asFlags, Menu, Text, Tick } from '../parts/controls.tsx';
import { Outcome } from './outcome.tsx';

const WHICH: Record<Only, string> = { missing: 'Those not loaded', failed: 'Those and the failed', all: 'All, again' };

/** A backfill starts only from its preview, and with the very flags that were previewed. */
export function Backfill({ rows, onChange }: { rows: StatusRow[]; onChange: () => void }): JSX.Element {
  const { dataset, facts } = useScope();
  const [flags, setFlags] = useState({
    from: rows[0]?.month ?? '',
    to: rows.at(-1)?.month ?? '',
    only: 'missing',
    download: false,
    routesOnly: false,
  });
  const [previewed, setPreviewed] = useState<object>();
  const [plan, start] = [useAction<Row[]>(), useAction<Done>(onChange)];
  const steps = previewed === flags ? plan.data : undefined;
  const table = useMemo(
    () =>
      steps &&
      tableOf(
        steps,
        {
          month: ['Month', 'month'],
          action: ['Will', 'text'],
          reason: ['Why', 'text'],
          flights: [capitalised(facts.kind ?? 'rows'), 'count'],
        },
        Infinity,
      ),
    [steps],
  );
  const due = steps?.filter(({ action }) => action !== 'skip').length ?? 0;
  const change = (changed: Partial<typeof flags>): void => setFlags({ ...flags, ...changed });
  const preview = (event: Event): void => {
    event.preventDefault();
    setPreviewed(flags);
    void plan.run(`/page/datasets/${dataset}/plan`, asFlags(flags));
  };
  const begin = async (): Promise<void> => {
    if (await start.run(`/page/datasets/${dataset}/backfill`, asFlags(flags))) setPreviewed(undefined);
  };
  return (
    <>
      <form class="stack" onSubmit={preview}>
        <div class="row fields">
          <Text label="First month" placeholder="2024-01" value={flags.from} onChange={(from) => change({ from })} />
          <Text label="Last month" placeholder="2024-12" value={flags.to} onChange={(to) => change({ to })} />
          <Menu label="Which months" options={WHICH} value={flags.only} onChange={(only) => change({ only })} />
          <button class="secondary">Preview</button>
        </div>
        <div class="row ticks">
          <Tick label={CONTROLS.download} value={flags.download} onChange={(download) => change({ download })} />
          <Tick
            label={CONTROLS.routesOnly}
            value={flags.routesOnly}
            onChange={(routesOnly) => change({ routesOnly })}
          />
        </div>
      </form>
      {previewed === flags && plan.error && <Problem error={plan.error} />}
      {table && (
        <div class="stack plan">
          <TableView table={table} name="What the backfill would do" firstRows={12} />
          <div class="row">
            {due === 0 ? (
              <p class="remark">There is nothing to do.</p>
            ) : (
              <button type="button" class="primary" aria-disabled={start.isBusy} onClick={() => void begin()}>
                Start the backfill: {counted(due, 'step')}
              </button>
            )}
          </div>
        </div>
      )}
      <Outcome action={start} />
    </>
  );
}
