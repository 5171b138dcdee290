import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Month } from '../../../model/calendar/month.ts';
import { monthWord } from '../../../report/page/format.ts';
import type { Carrier } from '../../protocol.ts';
import { go } from '../address.ts';
import { filterOf, usePeriodReply, useScope } from '../scope.ts';
import { monthsIn, periodOver, stepped } from './periods.ts';
import { Timeline } from './timeline.tsx';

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
