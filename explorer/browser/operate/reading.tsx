// How dropped files read, with the means to correct that. Every correction is a flag of `flightgraph ingest`.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { KIND_NAMES, KINDS } from '../../../model/kinds.ts';
import { describeCounts } from '../../../model/records/describe-reading.ts';
import { type FlagName, READING_FLAGS } from '../../../model/records/reading-flags.ts';
import { capitalised } from '../../../report/page/format.ts';
import { tableOf } from '../../../report/page/table.ts';
import { counted } from '../../../util/words.ts';
import type { FileColumn, Preview } from '../../protocol.ts';
import { CONTROLS } from '../../wording.ts';
import { TableView } from '../parts/figures.tsx';
import { Cautions, Problem, Waiting, Words } from '../parts/words.tsx';
import { useReply } from '../requests.ts';
import { useScope } from '../scope.tsx';
import { Columns } from './columns.tsx';
import { asFlags, type Bound, Menu, Text, Tick } from '../parts/controls.tsx';
import { LIST_FIELDS, LIST_NAMES } from '../../../model/workflow/choices.ts';

const TYPING_MS = 400;

function menuOf(choices: readonly string[]): Record<string, string> {
  const labels = choices.map((choice) => [choice, capitalised(choice.replaceAll('-', ' '))] as const);
  return { '': 'As the file shows', ...Object.fromEntries(labels) };
}

interface Props {
  ids: string[];
  isBusy: boolean;
  onSend: (action: 'ingest' | 'reference', flags: object) => void;
}

export function Reading({ ids, isBusy, onSend }: Props): JSX.Element {
  const { dataset } = useScope();
  const [column, setColumn] = useState<Record<string, string>>({});
  const [texts, setTexts] = useState<Partial<Record<FlagName, string>>>({});
  const [switches, setSwitches] = useState({ append: false, force: false, routesOnly: false });
  const [isList, setList] = useState(false);
  const listIn = (text = ''): string[] => text.split(',').filter((item) => item.trim() !== '');
  const flags = {
    ...Object.fromEntries(
      Object.entries(texts).flatMap(([flag, text]) => (text.trim() ? [[flag, text.trim()] as const] : [])),
    ),
    set: listIn(texts.set),
    column: [...Object.entries(column).map((pair) => pair.join('=')), ...listIn(texts.column)],
  };
  const { data, error, isStale } = useReply<Preview>(`/page/datasets/${dataset}/preview`, {
    body: { uploads: ids, ...flags, ...asFlags({ append: switches.append, force: switches.force }) },
    afterMs: TYPING_MS,
  });
  if (!data && !error) return <Waiting text="Reading…" />;

  const { reading, refusal = null, columns = [], effects = [] } = data ?? {};
  if (isList) return <ListReading {...{ ids, isBusy, onSend, columns }} onLeave={() => setList(false)} />;
  const kinds = KIND_NAMES.filter((name) => name === (reading?.kind ?? (texts.kind || name)));
  const text = (flag: FlagName): Bound<string> => ({
    value: texts[flag] ?? '',
    onChange: (value: string) => setTexts({ ...texts, [flag]: value }),
  });
  const tick = (flag: keyof typeof switches): Bound<boolean> => ({
    value: switches[flag],
    onChange: (value: boolean) => setSwitches({ ...switches, [flag]: value }),
  });
  const isReady = reading !== undefined && refusal === null && !isStale && !isBusy;
  return (
    <div class="stack reading" aria-busy={isStale}>
      {error && <Problem error={error} />}
      <div role="status">
        {reading && <Findings reading={reading} />}
        <Cautions texts={refusal === null ? effects : [refusal]} />
      </div>
      {columns.length > 0 && (
        <Columns
          columns={columns}
          used={reading?.report.tables[0]?.columns?.used}
          fields={[...new Set(kinds.flatMap((name) => KINDS[name].readFields))]}
          given={column}
          onChange={setColumn}
        />
      )}
      <details>
        <summary>More ways to correct the reading</summary>
        <div class="row fields">
          {READING_FLAGS.map(({ name, takes, form }) =>
            !form ? null : typeof takes === 'string' ? (
              <Text key={name} label={form.label} placeholder={form.example ?? ''} {...text(name)} />
            ) : (
              <Menu key={name} label={form.label} options={menuOf(takes)} {...text(name)} />
            ),
          )}
        </div>
      </details>
      {reading && <Rows reading={reading} />}
      {reading && (
        <div class="row ticks">
          <Tick label={CONTROLS.append} {...tick('append')} />
          <Tick label={CONTROLS.force} {...tick('force')} />
          <Tick label={CONTROLS.routesOnly} {...tick('routesOnly')} />
        </div>
      )}
      <div class="row">
        <button
          type="button"
          class="primary"
          aria-disabled={!isReady}
          onClick={() => isReady && onSend('ingest', { ...flags, ...asFlags(switches) })}
        >
          {isBusy ? 'Loading…' : `Load into “${dataset}”`}
        </button>
        {!reading && (
          <button type="button" class="secondary" onClick={() => setList(true)}>
            Read it as a list of places or carriers
          </button>
        )}
      </div>
    </div>
  );
}

/** `columns` are those that were found when the files were taken for rows, and stand in where no list is recognised. */
function ListReading({
  ids,
  isBusy,
  onSend,
  columns,
  onLeave,
}: Props & { columns: FileColumn[]; onLeave: () => void }): JSX.Element {
  const { dataset } = useScope();
  const [column, setColumn] = useState<Record<string, string>>({});
  const [[kind, setKind], [encoding, setEncoding]] = [useState(''), useState('')];
  const flags = { column, kind: kind || undefined, encoding: encoding.trim() || undefined };
  const { data, error, isStale } = useReply<Preview>(`/page/datasets/${dataset}/preview-list`, {
    body: { uploads: ids, ...flags },
    afterMs: TYPING_MS,
  });
  const isReady = data?.lists !== undefined && !isStale && !isBusy;
  return (
    <div class="stack reading" aria-busy={isStale}>
      {error && <Problem error={error} />}
      <div role="status">
        {data?.lists?.map(({ file, kind: of, rows }) => (
          <p key={file} class="lead">
            A list of {of}, with {counted(rows, 'entry', 'entries')}.
          </p>
        ))}
        {data?.effects.map((line) => (
          <p key={line} class="remark">
            <Words text={line} />
          </p>
        ))}
        <Cautions texts={data?.refusal ? [data.refusal] : []} />
      </div>
      <Columns
        columns={data?.columns.length ? data.columns : columns}
        used={undefined}
        fields={[...LIST_FIELDS]}
        given={column}
        onChange={setColumn}
      />
      <div class="row fields">
        <Menu label="The rows are" options={menuOf(LIST_NAMES)} value={kind} onChange={setKind} />
        <Text label="Encoding" placeholder="windows-1252" value={encoding} onChange={setEncoding} />
      </div>
      <div class="row">
        <button
          type="button"
          class="primary"
          aria-disabled={!isReady}
          onClick={() => isReady && onSend('reference', flags)}
        >
          Import into “{dataset}”
        </button>
        <button type="button" class="quiet" onClick={onLeave}>
          It is not a list
        </button>
      </div>
    </div>
  );
}

type Read = Required<Pick<Preview, 'reading'>>;

function Findings({ reading: { kind, months, report } }: Read): JSX.Element {
  const layouts = [...new Set(report.tables.map(({ layout }) => layout))].join(', ');
  const guesses = [...new Set(report.tables.flatMap((table) => table.guesses))];
  return (
    <>
      <p class="lead">
        {capitalised(kind)} of {counted(months.length, 'month')}. {describeCounts(report)}
      </p>
      <p class="remark">
        Layout: {layouts}. {guesses.join(' ')}
      </p>
      <Cautions texts={report.warnings} />
    </>
  );
}

function Rows({ reading }: Read): JSX.Element {
  const [months, rejects] = useMemo(
    () => [
      tableOf(reading.months, {
        month: ['Month', 'month'],
        flights: [capitalised(reading.kind), 'count'],
        note: ['Note', 'text'],
      }),
      tableOf(reading.rejects, {
        file: ['File', 'text'],
        line: ['Line', 'text'],
        reason: ['Rejected, because', 'text'],
      }),
    ],
    [reading],
  );
  return (
    <div class="pair">
      {months.total > 0 && <TableView table={months} name="The months in the files" firstRows={12} />}
      {rejects.total > 0 && <TableView table={rejects} name="The first rejected rows" />}
    </div>
  );
}
