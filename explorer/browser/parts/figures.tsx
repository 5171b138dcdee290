// The report's figures, on a page that changes. The report's own code draws them.
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { dataTable, type TableOptions } from '../../../report/browser/data-table.ts';
import { element } from '../../../report/browser/dom.ts';
import { mountFigure } from '../../../report/browser/figure.ts';
import { Choice, type Picture, WHOLE_MAP } from '../../../report/browser/picture.ts';
import { hideTooltip } from '../../../report/browser/tooltip.ts';
import { type Figure, isFigure, type Item, omissionLines, type Section } from '../../../report/page/page.ts';
import type { DataTable } from '../../../report/page/table.ts';
import { go } from '../address.ts';
import { useScope } from '../scope.tsx';
import { LabelledList } from './words.tsx';
import { describeView, linkTo } from '../view.ts';

export function FigureView({ figure, picture }: { figure: Figure; picture?: Picture }): JSX.Element {
  const { view } = useScope();
  const zoom = useRef(WHOLE_MAP);
  const frame = useRef<HTMLElement>(null);
  const choice = useRef<Choice>();
  const hadFocus = useRef(false);
  const about = describeView(view);
  const chosen = view.place ?? null;

  useLayoutEffect(() => {
    const { current: holder } = frame;
    if (!holder) return undefined;
    const { title, subtitle, note } = figure;
    holder.replaceChildren(
      element('figcaption', {}, element('h3', {}, title), element('p', {}, subtitle)),
      element('div', { class: 'picture' }),
      ...(note === undefined ? [] : [element('p', { class: 'note' }, note)]),
    );
    const made = (choice.current = new Choice());
    made.code = chosen;
    made.colour = view.colour ?? null;
    made.pageOf = (code) => linkTo(view, 'place', { code });
    const leaving = new AbortController();
    const remember = (): void => go({ place: made.code ?? undefined, colour: made.colour ?? undefined }, 'replace');
    made.onChange(remember);
    holder.addEventListener('click', ({ target }) => (target as Element).closest('.switch') && remember(), leaving);
    mountFigure(figure, made, { signal: leaving.signal, picture, zoom, about });
    if (hadFocus.current) holder.querySelector<HTMLElement>('.stage')?.focus({ preventScroll: true });
    return () => {
      hadFocus.current = holder.contains(document.activeElement);
      leaving.abort();
      hideTooltip();
    };
  }, [figure, picture, about]);

  useLayoutEffect(() => {
    if (choice.current && choice.current.code !== chosen) choice.current.choose(chosen);
  }, [chosen]);

  return <figure ref={frame} id={figure.id} class={figure.span} />;
}

/** `children` are figures that come before the items. */
export function Figures({ items, children }: { items: readonly Item[]; children?: ComponentChildren }): JSX.Element {
  const omissions = omissionLines(items);
  return (
    <>
      {(Boolean(children) || items.some(isFigure)) && (
        <div class="figures">
          {children}
          {items.filter(isFigure).map((figure) => (
            <FigureView key={figure.id} figure={figure} />
          ))}
        </div>
      )}
      {omissions.length > 0 && (
        <div class="omissions">
          <p>Not shown</p>
          <ul>
            {omissions.map(({ title, reason }) => (
              <li key={reason}>
                <b>{title}.</b> {reason}
              </li>
            ))}
          </ul>
        </div>
      )}
    </>
  );
}

export function Chapter({ section: { title, lead, facts = [], items } }: { section: Section }): JSX.Element {
  const isBare = lead.length === 0 && !items.some(isFigure);
  return (
    <section class={isBare ? 'chapter bare' : 'chapter'}>
      <header>
        <h2>{title}</h2>
        {isBare ? <Figures items={items} /> : lead.length > 0 && <p class="lead">{lead.join(' ')}</p>}
      </header>
      <LabelledList kind="facts" entries={facts} />
      {!isBare && <Figures items={items} />}
    </section>
  );
}

/** The report's sortable table. It is made anew when `table` or `decorate` changes. */
export function TableView({
  table,
  name,
  firstRows,
  decorate,
  onSort,
}: { table: DataTable; name: string } & TableOptions): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => holder.current?.replaceChildren(dataTable(table, name, { firstRows, decorate, onSort })),
    [table, decorate],
  );
  return <div ref={holder} />;
}

/** Turns the text of a cell into a link. */
export function linkCell(cell: Element | undefined, href: string): void {
  cell?.replaceChildren(element('a', { href }, cell.textContent));
}
