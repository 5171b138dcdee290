import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Row } from '../../../model/query/table.ts';
import { matching, meantBy } from '../../../report/browser/search.ts';
import { textIn } from '../../../report/page/table.ts';

const MOST_OFFERED = 7;

interface Props {
  attributes: { id: string; 'aria-label'?: string };
  value: string;
  /** Places or carriers, largest first. */
  entries: Row[];
  /** Whether it takes several codes with commas between them. The last of them is completed. */
  isList?: boolean;
  onChange: (value: string, isFinal?: boolean) => void;
}

/** Nothing is picked out until the user moves to it. */
const NONE = -1;

/** A code, with suggestions from codes, cities and names. What was typed is replaced only by a choice, or by the one thing that it can mean. */
export function CodeInput({ attributes, value, entries, isList, onChange }: Props): JSX.Element {
  const [active, setActive] = useState<number | null>(null);
  const done = isList ? value.slice(0, value.lastIndexOf(',') + 1) : '';
  const typed = value.slice(done.length);
  const offered = active === null ? [] : matching(entries, typed).slice(0, MOST_OFFERED);
  const list = `${attributes.id}-entries`;
  const take = (entry: Row): void => {
    setActive(null);
    onChange(done + textIn(entry, 'code'), true);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step !== undefined) {
      event.preventDefault();
      setActive(
        active === null || active === NONE ? 0 : (active + step + offered.length) % Math.max(offered.length, 1),
      );
    } else if (event.key === 'Escape') setActive(null);
    else if (active !== null && (event.key === 'Enter' || event.key === 'Tab')) {
      const entry = offered[active] ?? meantBy(entries, typed);
      if (entry && event.key === 'Enter') event.preventDefault();
      if (entry) take(entry);
      else setActive(null);
    }
  };
  const known = isList ? undefined : entries.find(({ code }) => code === value);
  return (
    <div class="completing">
      <input
        {...attributes}
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={offered.length > 0}
        aria-controls={list}
        aria-activedescendant={offered[active ?? NONE] && `${list}-${String(active)}`}
        autocomplete="off"
        spellcheck={false}
        placeholder="Code or name"
        value={value}
        onInput={({ currentTarget }) => {
          onChange(currentTarget.value);
          setActive(currentTarget.value === '' ? null : NONE);
        }}
        onKeyDown={onKeyDown}
        onBlur={() => setActive(null)}
      />
      {known && <span aria-hidden="true">{textIn(known, 'label')}</span>}
      <ul id={list} role="listbox" aria-label="Suggestions" hidden={offered.length === 0}>
        {offered.map((entry, at) => (
          <li
            key={entry.code}
            id={`${list}-${at}`}
            role="option"
            aria-selected={at === active}
            onMouseDown={(event) => {
              event.preventDefault();
              take(entry);
            }}
          >
            <b>{textIn(entry, 'code')}</b>{' '}
            {[...new Set([textIn(entry, 'label'), textIn(entry, 'name')])].filter(Boolean).join(' · ')}
          </li>
        ))}
      </ul>
    </div>
  );
}
