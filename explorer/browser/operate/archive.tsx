import type { JSX } from 'preact';
import { useCallback, useMemo } from 'preact/hooks';
import { parsePeriod } from '../../../model/calendar/period.ts';
import type { Cell } from '../../../model/query/table.ts';
import { element } from '../../../report/browser/dom.ts';
import { momentName, periodName } from '../../../report/page/format.ts';
import { tableOf } from '../../../report/page/table.ts';
import { TableView } from '../parts/figures.tsx';
import { Problem } from '../parts/words.tsx';
import { PASS_RENEWED_MS, useReply } from '../requests.ts';
import { useScope } from '../scope.tsx';
import type { LinkedRun } from '../../protocol.ts';

/** Listing the archive is slow, so it is done again only when `stamp` says that a job has ended. */
export function Archive({ stamp }: { stamp: string | undefined }): JSX.Element | null {
  const { dataset } = useScope();
  const { data, error } = useReply<LinkedRun[]>(`/page/datasets/${dataset}/runs`, { stamp, everyMs: PASS_RENEWED_MS });
  const table = useMemo(() => {
    const rows =
      data?.map((row) => ({
        ...row,
        createdAt: momentName(row.createdAt),
        stale: row.stale ? 'Out of date' : 'Current',
      })) ?? [];
    return tableOf(
      rows,
      { period: ['Report', 'text'], createdAt: ['Analysed', 'text'], run: ['Run', 'hash'], stale: ['Data', 'text'] },
      Infinity,
    );
  }, [data]);
  const decorate = useCallback(
    ({ firstElementChild }: HTMLTableRowElement, [period, , run]: Cell[]) => {
      const href = data?.find((row) => row.run === run && row.period === period)?.href;
      firstElementChild?.replaceChildren(
        element('a', { href, target: '_blank' }, periodName(parsePeriod(String(period)))),
      );
    },
    [data],
  );
  if (!data) return error ? <Problem error={error} /> : null;
  return data.length === 0 ? (
    <p>Each month is analysed when it is loaded. None has been yet.</p>
  ) : (
    <TableView table={table} name="Archived runs" decorate={decorate} />
  );
}
