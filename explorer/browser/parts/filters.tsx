import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { Month } from '../../../model/calendar/month.ts';
import { capitalised, monthWord } from '../../../report/page/format.ts';
import type { Carrier } from '../../protocol.ts';
import { go, onTraverse } from '../address.ts';
import { useScope, useViewReply } from '../scope.tsx';
import { monthsIn, periodOver, stepped } from './periods.ts';
import { CodeInput } from './code-input.tsx';
import { Menu } from './controls.tsx';
import { Timeline } from './timeline.tsx';

/** How long a month stays on the page while the months are played. */
const PLAY_MS = 1100;

const ICONS = { back: 'M10 3 5 8l5 5', on: 'm6 3 5 5-5 5', play: 'M5 3v10l8-5z', pause: 'M5.5 3v10M10.5 3v10' };

interface FiltersProps {
  /** Whether the page shows the view, which playing waits for. */
  isSettled: boolean;
  /** Whether the page's figures follow the weight. */
  hasWeight?: boolean;
  children?: ComponentChildren;
}

/** The controls that change the view. */
export function Filters({ isSettled, hasWeight, children }: FiltersProps): JSX.Element {
  const { facts, view } = useScope();
  const { period, against, isSwapped, page } = view;
  const loaded = facts.months.map(({ month }) => month);
  // A period is stepped only as far as the one that it is compared with.
  const compared = monthsIn(against ?? '', loaded);
  const [earliest = '~', latest = ''] = [compared[0], compared.at(-1)];
  const free = loaded.filter((month) => (isSwapped ? month < earliest : month > latest));
  const [before, after] = [-1, 1]
    .map((by) => stepped(period, free, by))
    .map((next) => (next === period ? undefined : next));
  const [isPlaying, setPlaying] = useState(false);
  const move = (to: string | undefined, how?: 'replace'): void => {
    if (to !== undefined && to !== against) go({ period: to, ...(against && { against }) }, how);
  };

  useEffect(() => onTraverse(() => setPlaying(false)), []);
  useLayoutEffect(() => {
    if (!isPlaying || !isSettled) return undefined;
    if (after === undefined) {
      setPlaying(false);
      return undefined;
    }
    const timer = setTimeout(() => move(after, 'replace'), PLAY_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, isSettled, after]);

  const choose = (chosen: string | undefined): void => {
    setPlaying(false);
    move(chosen);
  };
  const play = (): void => {
    if (!isPlaying) move(after ?? free[0]);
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
      <PeriodMenus
        label={against === undefined ? 'Period' : isSwapped ? 'Earlier period' : 'Later period'}
        period={period}
        loaded={loaded}
        onChoose={choose}
      />
      {against !== undefined && (
        <>
          <PeriodMenus
            label={`Against the ${isSwapped ? 'later' : 'earlier'}`}
            period={against}
            loaded={loaded}
            onChoose={(other) => go({ period, against: other })}
          />
          <button
            type="button"
            class="quiet"
            onClick={() => go({ period: against, against: period, swapped: isSwapped ? undefined : 'true' })}
          >
            Swap
          </button>
        </>
      )}
      {loaded.length > 1 && (
        <div class="player">
          <div class="switch">
            {control('back', 'A month earlier', () => choose(before), before === undefined)}
            {control(isPlaying ? 'pause' : 'play', isPlaying ? 'Pause' : 'Play through the months', play)}
            {control('on', 'A month later', () => choose(after), after === undefined)}
          </div>
          <Timeline onChoose={choose} />
        </div>
      )}
      {facts.hasCarriers && page !== 'sql' && <CarrierMenu mayAsk={isSettled && !isPlaying} />}
      {hasWeight && facts.weights.length > 1 && (
        <Menu
          label="Weigh by"
          options={Object.fromEntries(facts.weights.map((weight) => [weight, capitalised(weight)]))}
          value={view.weight ?? facts.weights[0] ?? ''}
          onChange={(weight) => go({ weight: weight === facts.weights[0] ? undefined : weight })}
        />
      )}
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

/** A longer menu gets a search. */
const MOST_WITHOUT_SEARCH = 20;

/** Listing the carriers starts DuckDB, so the map goes first. */
function CarrierMenu({ mayAsk }: { mayAsk: boolean }): JSX.Element {
  const { carrier = '' } = useScope().view;
  const { data = [] } = useViewReply<Carrier[]>(mayAsk ? 'carriers' : null, { carrier: undefined });
  const [typed, setTyped] = useState('');
  const carriers =
    carrier === '' || data.some(({ code }) => code === carrier) ? data : [{ code: carrier, name: null }, ...data];
  const search = (text: string, isFinal = false): void => {
    setTyped(isFinal ? '' : text);
    if (isFinal) go({ carrier: text });
  };
  return (
    <div class="field">
      <label for="carrier">Carrier</label>
      <div class="row">
        <select
          id="carrier"
          class="carriers"
          value={carrier}
          onChange={({ currentTarget }) => go({ carrier: currentTarget.value })}
        >
          <option value="">All carriers</option>
          {carriers.map(({ code, name }) => (
            <option key={code} value={code}>
              {name ? `${name} (${code})` : code}
            </option>
          ))}
        </select>
        {data.length > MOST_WITHOUT_SEARCH && (
          <CodeInput
            attributes={{ id: 'carrier-search', 'aria-label': 'Find an airline' }}
            value={typed}
            entries={data.map(({ code, name }) => ({ code, label: name }))}
            onChange={search}
          />
        )}
      </div>
    </div>
  );
}
