import type { ComponentChildren, JSX, TargetedPointerEvent } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type Month, monthsBetween } from '../../../model/calendar/month.ts';
import { monthName, monthWord } from '../../../report/page/format.ts';
import { formatCount } from '../../../util/words.ts';
import type { Carrier, DatasetFacts } from '../../protocol.ts';
import { go } from '../address.ts';
import { filterOf, usePeriodReply, useScope } from '../scope.ts';
import { monthsIn, periodOver, stepped } from './periods.ts';

/** How long a month stays on the page while the months are played. */
const PLAY_MS = 1100;

const ICONS = { back: 'M10 3 5 8l5 5', on: 'm6 3 5 5-5 5', play: 'M5 3v10l8-5z', pause: 'M5.5 3v10M10.5 3v10' };

/** The period and the carrier. `isSettled` says that the page shows them, which playing waits for. */
export function Filters({
  isSettled,
  against,
  children,
}: {
  isSettled: boolean;
  against?: string;
  children?: ComponentChildren;
}): JSX.Element {
  const scope = useScope();
  const { months, hasCarriers } = scope.facts;
  const { period } = filterOf(scope);
  const loaded = months.map(({ month }) => month);
  const [before, after] = [stepped(period, loaded, -1), stepped(period, loaded, 1)];
  const [isPlaying, setPlaying] = useState(false);

  useEffect(() => {
    if (!isPlaying || !isSettled) return undefined;
    if (after === undefined) {
      setPlaying(false);
      return undefined;
    }
    const timer = setTimeout(() => go({ period: after }, 'replace'), PLAY_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, isSettled, after]);

  const choose = (chosen: string | undefined): void => {
    setPlaying(false);
    if (chosen !== undefined) go({ period: chosen });
  };
  const play = (): void => {
    if (!isPlaying) go({ period: after ?? loaded[0] });
    setPlaying(!isPlaying);
  };
  const control = (icon: keyof typeof ICONS, label: string, onClick: () => void, isOff = false): JSX.Element => (
    <button type="button" aria-label={label} title={label} aria-disabled={isOff} onClick={onClick}>
      <svg viewBox="0 0 16 16" class={icon} aria-hidden="true">
        <path d={ICONS[icon]} />
      </svg>
    </button>
  );
  return (
    <div class="filters" role="group" aria-label="Period and carrier">
      <PeriodMenus label="Period" period={period} loaded={loaded} onChoose={choose} />
      {against !== undefined && (
        <PeriodMenus label="Against" period={against} loaded={loaded} onChoose={(other) => go({ against: other })} />
      )}
      {loaded.length > 1 && (
        <div class="player">
          <div class="switch">
            {control('back', 'A month earlier', () => choose(before), before === undefined)}
            {control(isPlaying ? 'pause' : 'play', isPlaying ? 'Pause' : 'Play through the months', play)}
            {control('on', 'A month later', () => choose(after), after === undefined)}
          </div>
          <Timeline months={months} period={period} against={against} onChoose={choose} />
        </div>
      )}
      {hasCarriers && <CarrierMenu mayAsk={isSettled && !isPlaying} />}
      {children}
    </div>
  );
}

function PeriodMenus({
  label,
  period,
  loaded,
  onChoose,
}: {
  label: string;
  period: string;
  loaded: Month[];
  onChoose: (period: string) => void;
}): JSX.Element {
  const own = monthsIn(period, loaded);
  const [first = '', last = ''] = [own[0], own.at(-1)];
  const menu = (end: string, value: Month, periodWith: (month: Month) => string): JSX.Element => (
    <select
      aria-label={`${label}: ${end} month`}
      value={value}
      onChange={({ currentTarget }) => onChoose(periodWith(currentTarget.value))}
    >
      {value === '' && <option value="">–</option>}
      {loaded.map((month) => (
        <option key={month} value={month}>
          {monthWord(month).slice(0, 3)} {month.slice(0, 4)}
        </option>
      ))}
    </select>
  );
  return (
    <div class="field">
      <span>{label}</span>
      <div class="row">
        {menu('first', first, (month) => periodOver(month, first === last || month > last ? month : last))}
        {loaded.length > 1 && (
          <>to {menu('last', last, (month) => periodOver(first === '' || month < first ? month : first, month))}</>
        )}
      </div>
    </div>
  );
}

/** Listing the carriers starts DuckDB, so the map goes first. */
function CarrierMenu({ mayAsk }: { mayAsk: boolean }): JSX.Element {
  const { carrier = '' } = useScope().flags;
  const { data = [] } = usePeriodReply<Carrier[]>(mayAsk ? 'carriers' : null, { carrier: undefined });
  const carriers =
    carrier === '' || data.some(({ code }) => code === carrier) ? data : [{ code: carrier, name: null }, ...data];
  return (
    <label class="field">
      <span>Carrier</span>
      <select class="carriers" value={carrier} onChange={({ currentTarget }) => go({ carrier: currentTarget.value })}>
        <option value="">All carriers</option>
        {carriers.map(({ code, name }) => (
          <option key={code} value={code}>
            {name ? `${code} · ${name}` : code}
          </option>
        ))}
      </select>
    </label>
  );
}

interface Props {
  months: DatasetFacts['months'];
  period: string;
  against?: string;
  onChoose: (period: string) => void;
}

const MOST_LABELS = 8;

/** Each month's traffic. A click chooses a month and a drag several. The menus beside it do the same by keyboard. */
function Timeline({ months, period, against = '', onChoose }: Props): JSX.Element {
  const [drag, setDrag] = useState<[Month, Month]>();
  const counts = new Map(months.map(({ month, count }) => [month, count]));
  const loaded = [...counts.keys()];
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
        const own = monthsIn(periodOver(drag?.[0] ?? monthAt(event), monthAt(event)), loaded);
        if (own[0]) onChoose(periodOver(own[0], own.at(-1) ?? own[0]));
        setDrag(undefined);
      }}
    >
      {calendar.map((month) => {
        const count = counts.get(month);
        return (
          <span
            key={month}
            class={chosen.has(month) ? 'chosen' : compared.has(month) ? 'compared' : undefined}
            title={`${monthName(month)}: ${count === undefined ? 'not loaded' : formatCount(count)}`}
            data-label={labelOf(month)}
          >
            {count !== undefined && <i style={{ height: `${Math.max(8, (100 * count) / most)}%` }} />}
          </span>
        );
      })}
    </div>
  );
}
