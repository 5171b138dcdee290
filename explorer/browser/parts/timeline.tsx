import type { JSX, TargetedPointerEvent } from 'preact';
import { useState } from 'preact/hooks';
import { type Month, monthsBetween } from '../../../model/calendar/month.ts';
import { monthName, monthWord } from '../../../report/page/format.ts';
import { counted } from '../../../util/words.ts';
import type { DatasetFacts } from '../../protocol.ts';
import { useScope, useViewReply } from '../scope.tsx';
import { monthsIn, periodOver } from './periods.ts';
import { KINDS } from '../../../model/kinds.ts';

const MOST_LABELS = 8;

/** Each month's traffic. A click chooses a month and a drag several. The menus beside it do the same by keyboard. */
export function Timeline({ onChoose }: { onChoose: (period: string) => void }): JSX.Element {
  const {
    facts,
    view: { period, against = '', carrier },
  } = useScope();
  const own = useViewReply<DatasetFacts['months']>(carrier ? 'traffic' : null, { period: undefined });
  // Until the carrier's own traffic is known, the bars are level and have no figures.
  const traffic = carrier ? (own.isStale ? undefined : own.data) : facts.months;
  const [drag, setDrag] = useState<[Month, Month]>();
  const counts = new Map(traffic?.map(({ month, count }) => [month, count]));
  const loaded = facts.months.map(({ month }) => month);
  const edge = facts.kind ? KINDS[facts.kind].edge : 'row';
  const calendar = monthsBetween(loaded[0] ?? '', loaded.at(-1) ?? '');
  const chosen = new Set(monthsIn(drag ? periodOver(...drag) : period, loaded));
  const compared = new Set(monthsIn(against, loaded));
  const most = Math.max(1, ...counts.values());

  const monthAt = ({ currentTarget, clientX }: TargetedPointerEvent<HTMLElement>): Month => {
    const { left, width } = currentTarget.getBoundingClientRect();
    return (
      calendar[Math.max(0, Math.min(calendar.length - 1, Math.floor(((clientX - left) / width) * calendar.length)))] ??
      ''
    );
  };
  const every = [1, 2, 3, 6, 12, 24, 60].find((step) => calendar.length / step <= MOST_LABELS) ?? 120;
  const labelOf = (month: Month): string | undefined => {
    const [year, number] = [Number(month.slice(0, 4)), Number(month.slice(5))];
    if ((year * 12 + number - 1) % every !== 0) return undefined;
    return every >= 12 || (number === 1 && calendar.length > 12) ? String(year) : monthWord(month).slice(0, 3);
  };
  return (
    <div
      class={calendar.length > 60 ? 'timeline dense' : 'timeline'}
      style={{ maxWidth: `${calendar.length * 56}px` }}
      aria-hidden="true"
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag([monthAt(event), monthAt(event)]);
      }}
      onPointerMove={(event) => drag && setDrag([drag[0], monthAt(event)])}
      onPointerCancel={() => setDrag(undefined)}
      onPointerUp={(event) => {
        const swept = monthsIn(periodOver(drag?.[0] ?? monthAt(event), monthAt(event)), loaded);
        if (swept[0]) onChoose(periodOver(swept[0], swept.at(-1) ?? swept[0]));
        setDrag(undefined);
      }}
    >
      {calendar.map((month) => {
        const [count, isLoaded] = [counts.get(month), loaded.includes(month)];
        const figure = count === undefined ? '' : `: ${counted(count, edge)}${carrier ? ` of ${carrier}` : ''}`;
        return (
          <span
            key={month}
            class={chosen.has(month) ? 'chosen' : compared.has(month) ? 'compared' : undefined}
            title={monthName(month) + (isLoaded ? figure : ': not loaded')}
            data-label={labelOf(month)}
          >
            {isLoaded && <i style={{ height: `${Math.max(8, (100 * (count ?? 0)) / most)}%` }} />}
          </span>
        );
      })}
    </div>
  );
}
