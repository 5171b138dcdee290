// An answer's figures, notes, pictures and rows.
import type { JSX } from 'preact';
import { useCallback, useMemo, useRef, useState } from 'preact/hooks';
import type { Cell, Row } from '../../../model/query/table.ts';
import { button } from '../../../report/browser/dom.ts';
import { csvLines, saveFile } from '../../../report/browser/download.ts';
import { formatCell } from '../../../report/page/format.ts';
import { rowsOf } from '../../../report/page/table.ts';
import { counted } from '../../../util/words.ts';
import type { Answer, Trace } from '../../protocol.ts';
import { go, here } from '../address.ts';
import { type RequestError, textAt } from '../requests.ts';
import { useScope } from '../scope.tsx';
import { Figures, linkCell, TableView } from './figures.tsx';
import { ShadeMap, TraceMap, useBaseMap } from './maps.tsx';
import { Command, LabelledList, Problem, Words } from './words.tsx';
import type { Order } from '../../../report/browser/data-table.ts';
import { describeView, linkTo } from '../view.ts';
import { Warnings } from './warnings.tsx';

const FIRST_ROWS = 15;
const PLACE_COLUMNS = ['code', 'airport', 'origin', 'destination', 'landmark'];

interface AnswerProps {
  answer: Answer;
  /** The address of all rows as JSON. */
  allRows: string;
}

export function AnswerView({ answer, allRows }: AnswerProps): JSX.Element {
  const { view } = useScope();
  const base = useBaseMap() ?? undefined;
  const sorted = useRef<{ decorate: unknown; order: Order }>();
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
          linkCell(line.children[at], linkTo(view, 'place', { code: String(cells[at]) }));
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
    if (!isClosure) {
      go(linkTo(view, 'place', { code }));
      return;
    }
    // The address has the clicks that are not answered yet. The answer has the codes as the data spells them.
    const { airport } = here().flags;
    const closed = airport === view.flags.airport ? (trace?.marked[0]?.codes ?? []) : (airport?.split(',') ?? []);
    go({ airport: (closed.includes(code) ? closed.filter((other) => other !== code) : [...closed, code]).join() });
  };

  // What is saved is the table on the screen, in its order. Only the rows that did not fit are fetched.
  const save = async (format: string): Promise<void> => {
    const fetched = isCut ? (JSON.parse(await textAt(allRows)) as Row[]) : null;
    const cells = fetched?.map((each) => table.columns.map(({ key }) => each[key] ?? null)) ?? table.cells;
    const whole = { ...table, cells: sorted.current?.decorate === decorate ? sorted.current.order(cells) : cells };
    const asJson = (): string =>
      `[\n${rowsOf(whole)
        .map((each) => JSON.stringify(each))
        .join(',\n')}\n]\n`;
    saveFile(new Blob(format === 'csv' ? csvLines(whole) : [asJson()]), `${name}.${format}`);
  };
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
      <Warnings />
      {notes.map((note) => (
        <p key={note} class="remark">
          <Words text={note} />
        </p>
      ))}
    </>
  );
  return (
    <>
      <p class="kicker">{describeView(view)}</p>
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
              <button
                key={format}
                type="button"
                class="quiet"
                onClick={() =>
                  void save(format).catch((error: unknown) => setUnsaved({ answer, error: error as RequestError }))
                }
              >
                Save as {format.toUpperCase()}
              </button>
            ))}
          </span>
        )}
      </div>
      {unsaved?.answer === answer && <Problem error={unsaved.error} />}
      {isCut && (
        <p class="note">The answer has more. Sorting here sorts these rows alone, and a saved file has them all.</p>
      )}
      {table.total > 0 && (
        <TableView
          table={table}
          name="The rows of the answer"
          firstRows={FIRST_ROWS}
          decorate={decorate}
          onSort={(order) => (sorted.current = { decorate, order })}
        />
      )}
    </>
  );
}

function rowAlone(trace: Trace, row: number): Trace {
  return { ...trace, subtitle: `Row ${row + 1} of the answer.`, legs: trace.legs.filter((leg) => leg.row === row) };
}
