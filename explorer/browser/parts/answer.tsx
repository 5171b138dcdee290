// An answer's figures, notes, pictures and rows.
import type { JSX } from 'preact';
import { useCallback, useMemo, useState } from 'preact/hooks';
import type { Cell } from '../../../model/query/table.ts';
import { button } from '../../../report/browser/dom.ts';
import { saveFile } from '../../../report/browser/download.ts';
import { formatCell } from '../../../report/page/format.ts';
import { rowsOf } from '../../../report/page/table.ts';
import { counted } from '../../../util/words.ts';
import type { Answer, Trace } from '../../protocol.ts';
import { go } from '../address.ts';
import { type RequestError, textAt } from '../requests.ts';
import { linkTo, useScope } from '../scope.ts';
import { Figures, linkCell, TableView } from './figures.tsx';
import { type BaseMap, ShadeMap, TraceMap } from './maps.tsx';
import { Command, LabelledList, Problem, Words } from './words.tsx';

const FIRST_ROWS = 15;
const PLACE_COLUMNS = ['code', 'airport', 'origin', 'destination', 'landmark'];

interface AnswerProps {
  answer: Answer;
  base: BaseMap | undefined;
  /** The address of all rows, as the command writes them. */
  rowsAt: (format: string) => string;
}

export function AnswerView({ answer, base, rowsAt }: AnswerProps): JSX.Element {
  const scope = useScope();
  const { name, table, trace, shade, items, notes, isCut } = answer;
  const [picked, setPicked] = useState<{ answer: Answer; row: number }>();
  const [unsaved, setUnsaved] = useState<{ answer: Answer; error: RequestError }>();
  const row = picked?.answer === answer ? picked.row : undefined;
  const shownTrace = useMemo(() => (trace && row !== undefined ? rowAlone(trace, row) : trace), [trace, row]);

  const decorate = useCallback(
    (line: HTMLTableRowElement, cells: Cell[]) => {
      const codes = new Set(
        base?.table.cells.map((place) => place[base.table.columns.findIndex(({ key }) => key === 'code')]),
      );
      for (const [at, { key }] of table.columns.entries()) {
        if ((PLACE_COLUMNS.includes(key) || (key === 'key' && shade)) && codes.has(cells[at]))
          linkCell(line.children[at], linkTo(scope, 'place', { code: String(cells[at]) }));
      }
      const index = table.cells.indexOf(cells);
      if (table.cells.length < 2 || !trace?.legs.some((leg) => leg.row === index)) return;
      const show = (): void => {
        setPicked({ answer, row: index });
        document.getElementById('trace')?.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
      };
      line.firstElementChild?.prepend(
        button({ class: 'locate', title: 'Show on the map', 'aria-label': `Show row ${index + 1} on the map` }, show),
      );
    },
    [answer, base],
  );

  // The user clicks the map of a closure repeatedly, so nothing above it may appear and move the map.
  const isClosure = name === 'closure';
  const pick = (code: string): void => {
    const closed = trace?.marked[0]?.codes ?? [];
    const toggled = closed.includes(code) ? closed.filter((other) => other !== code) : [...closed, code];
    go(isClosure ? { airport: toggled.join() } : linkTo(scope, 'place', { code }));
  };
  const save = (format: string): void =>
    void textAt(rowsAt(format)).then(
      (text) => saveFile(new Blob([text]), `${name}.${format}`),
      (error: unknown) => setUnsaved({ answer, error: error as RequestError }),
    );
  const [only] = table.cells.length === 1 && !trace?.legs.some((leg) => leg.row === 0) ? rowsOf(table) : [];
  const figures = table.columns.filter(({ key }) => typeof only?.[key] === 'number');
  const remarks = (
    <>
      <LabelledList
        kind="totals"
        entries={figures.map(({ key, label, format }) => ({
          label: label.toLowerCase(),
          text: formatCell(only?.[key], format),
        }))}
      />
      {notes.map((note) => (
        <p key={note} class="remark">
          <Words text={note} />
        </p>
      ))}
    </>
  );
  return (
    <>
      {answer.command !== undefined && <Command text={answer.command} />}
      {!isClosure && remarks}
      <h2 class="unseen">The answer</h2>
      {(items.length > 0 || (base && (trace ?? shade))) && (
        <Figures items={items}>
          {base && shownTrace && <TraceMap base={base} trace={shownTrace} span="full" onPick={pick} />}
          {base && shade && <ShadeMap base={base} shade={shade} span="two-thirds" />}
        </Figures>
      )}
      {isClosure && remarks}
      <div class="rows">
        <h3 aria-live="polite">
          {isCut
            ? `The first ${counted(table.total, 'row')}`
            : table.total === 0
              ? 'No rows'
              : counted(table.total, 'row')}
        </h3>
        {row !== undefined && (
          <button type="button" class="quiet" onClick={() => setPicked(undefined)}>
            Show all rows on the map
          </button>
        )}
        {table.total > 0 && (
          <span>
            {['csv', 'json'].map((format) => (
              <button key={format} type="button" class="quiet" onClick={() => save(format)}>
                Save as {format.toUpperCase()}
              </button>
            ))}
          </span>
        )}
      </div>
      {unsaved?.answer === answer && <Problem error={unsaved.error} />}
      {isCut && (
        <p class="note">The answer has more. Sorting here sorts these rows alone, and the command gives them all.</p>
      )}
      {table.total > 0 && (
        <TableView table={table} name="The rows of the answer" firstRows={FIRST_ROWS} decorate={decorate} />
      )}
    </>
  );
}

function rowAlone(trace: Trace, row: number): Trace {
  return { ...trace, subtitle: `Row ${row + 1} of the answer.`, legs: trace.legs.filter((leg) => leg.row === row) };
}
