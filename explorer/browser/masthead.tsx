import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { DEFAULT_DATASET, isDatasetName } from '../../model/dataset.ts';
import type { DatasetRow } from '../../model/ledger/listings.ts';
import { type Address, go, pageAddress } from './address.ts';
import { linkTo } from './view.ts';

const JOURNEYS = { explore: 'Explore', ask: 'Ask', sql: 'SQL', operate: 'Operate' };
/** No dataset can have this name. */
const NEW = '+';

export function Masthead({
  address,
  datasets,
  readOnly,
}: {
  address: Address;
  datasets: DatasetRow[];
  readOnly: boolean;
}): JSX.Element {
  const { dataset = DEFAULT_DATASET, page, flags } = address;
  const [isNaming, setNaming] = useState(false);
  const journey = Object.hasOwn(JOURNEYS, page) ? page : 'explore';
  const names = [...new Set([...datasets.map((row) => row.dataset), dataset])].sort();
  return (
    <header class="masthead">
      <a class="skip" href="#main">
        Skip to the content
      </a>
      <div>
        <b>flightgraph</b>
        {isNaming ? (
          <NewDataset onEnd={() => setNaming(false)} />
        ) : (
          <select
            aria-label="Dataset"
            value={dataset}
            onChange={({ currentTarget: { value } }) =>
              value === NEW ? setNaming(true) : go(pageAddress(value, journey))
            }
          >
            {names.map((name) => (
              <option key={name}>{name}</option>
            ))}
            {!readOnly && <option value={NEW}>New dataset…</option>}
          </select>
        )}
      </div>
      <nav aria-label="Pages">
        {Object.entries(JOURNEYS).map(([each, label]) => (
          <a key={each} href={linkTo({ dataset, flags }, each)} aria-current={each === journey ? 'page' : undefined}>
            {label}
          </a>
        ))}
      </nav>
    </header>
  );
}

/** A dataset is created by its first file, so naming a new one only opens its page. */
function NewDataset({ onEnd }: { onEnd: () => void }): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => field.current?.focus(), []);
  const check = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void =>
    input.setCustomValidity(isDatasetName(input.value) ? '' : 'Use up to 63 letters, digits, "-" and "_".');
  const open = (event: Event): void => {
    event.preventDefault();
    go(pageAddress(field.current?.value ?? '', 'operate'));
    onEnd();
  };
  return (
    <form class="row" onSubmit={open}>
      <input ref={field} aria-label="Name of the new dataset" placeholder="Its name" required onInput={check} />
      <button class="primary">Open</button>
      <button type="button" class="quiet" onClick={onEnd}>
        Cancel
      </button>
    </form>
  );
}
