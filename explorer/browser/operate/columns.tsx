import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { MatchedBy, UsedColumn } from '../../../model/records/reading.ts';
import { counted } from '../../../util/words.ts';
import type { FileColumn } from '../../protocol.ts';

const HOW: Partial<Record<MatchedBy, string>> = { name: 'By its name', meaning: 'A guess', flag: 'Your choice' };
/** A file with more columns than this shows at first only those that are used. */
const MOST_SHOWN = 16;

interface Props {
  columns: FileColumn[];
  /** Absent where the files were refused. */
  used: UsedColumn[] | undefined;
  fields: string[];
  /** `--column` by field. An empty one leaves the field without a column. */
  given: Record<string, string>;
  onChange: (given: Record<string, string>) => void;
}

/** Each column of the file, with a menu of what it is read as. */
export function Columns({ columns, used, fields, given, onChange }: Props): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const usesOf = ({ label, argument }: FileColumn): Pick<UsedColumn, 'field' | 'by' | 'unit'>[] => {
    const chosen = Object.keys(given).filter((field) => given[field] === argument);
    if (chosen.length > 0) return chosen.map((field) => ({ field, by: 'flag' }));
    return used?.filter(({ column, field }) => column === label && !(field in given)) ?? [];
  };
  const choose = (column: FileColumn, field: string): void => {
    const freed = usesOf(column).map((use) => use.field);
    const kept = Object.entries(given).filter(([name]) => !freed.includes(name));
    // A field that loses its column to another may find a new one. One that is turned off may not.
    const off = field === '' ? freed.map((name) => [name, ''] as const) : [[field, column.argument] as const];
    onChange(Object.fromEntries([...kept, ...off]));
  };
  const shown =
    showsAll || !used || columns.length <= MOST_SHOWN ? columns : columns.filter((column) => usesOf(column).length > 0);
  return (
    <div>
      <div class="scroller" role="region" aria-label="The columns of the file" tabIndex={0}>
        <table class="columns">
          <thead>
            <tr>
              {['Column', 'Holds', 'Read as', 'Why'].map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((column) => {
              const [use, ...others] = usesOf(column);
              const remarks = [
                use && HOW[use.by],
                use?.unit && `from ${use.unit}`,
                ...others.map(({ field }) => `also ${field}`),
              ];
              return (
                <tr key={column.argument} class={use ? use.by : 'unused'}>
                  <th scope="row">{column.label}</th>
                  <td>{column.examples.join(', ')}</td>
                  <td>
                    <select
                      aria-label={`Read ${column.label} as`}
                      value={use?.field ?? ''}
                      onChange={({ currentTarget }) => choose(column, currentTarget.value)}
                    >
                      <option value="">{used ? 'Not used' : 'Choose…'}</option>
                      {fields.map((field) => (
                        <option key={field}>{field}</option>
                      ))}
                    </select>
                  </td>
                  <td>{remarks.filter(Boolean).join(', ')}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      {shown.length < columns.length && (
        <p class="note">
          <button type="button" onClick={() => setShowsAll(true)}>
            Show {counted(columns.length - shown.length, 'unused column')}
          </button>
        </p>
      )}
    </div>
  );
}
