import type { JSX } from 'preact';
import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import type { Cell } from '../../../model/query/table.ts';
import { isFigure, type Section } from '../../../report/page/page.ts';
import type { PageFront } from '../../protocol.ts';
import { type Flags, go } from '../address.ts';
import { Chapter, Figures, linkCell, TableView } from '../parts/figures.tsx';
import { Filters } from '../parts/filters.tsx';
import { ShadeMap, TraceMap, useBaseMap } from '../parts/maps.tsx';
import { firstComparison } from '../parts/periods.ts';
import { Cautions, LabelledList, Problem, Title, Waiting } from '../parts/words.tsx';
import { addressIn, InView, useScope, useViewReply } from '../scope.tsx';
import { Warnings } from '../parts/warnings.tsx';
import { linkTo } from '../view.ts';

/** The pages about the whole network, one place, one route, or two periods. */
export function Explore(): JSX.Element {
  const {
    page,
    against,
    weight,
    flags: { code, from, to },
  } = useScope().view;
  const subjects: Record<string, Flags> = {
    place: { of: 'place', code },
    route: { of: 'route', from, to },
    compare: { of: 'comparison', against },
  };
  const subject = Object.hasOwn(subjects, page) ? subjects[page] : { of: 'network' };
  return <SubjectPage key={page} subject={{ ...subject, weight }} />;
}

function SubjectPage({ subject }: { subject: Flags }): JSX.Element {
  const { view, facts } = useScope();
  const { data: front, error, isStale, view: shown } = useViewReply<PageFront>('front', subject);
  const loaded = facts.months.map(({ month }) => month);
  return (
    <>
      <Filters isSettled={!isStale} hasWeight>
        {subject.of !== 'network' ? (
          <a class="aside" href={linkTo(view, 'explore')}>
            The whole network
          </a>
        ) : (
          loaded.length > 1 && (
            <a class="aside" href={linkTo(view, 'compare', firstComparison(view.period, loaded))}>
              Compare two periods
            </a>
          )
        )}
      </Filters>
      {error ? (
        <Problem error={error} isPage />
      ) : !front ? (
        <Waiting />
      ) : (
        <>
          <InView view={shown}>
            <Front front={front} isStale={isStale} />
          </InView>
          {subject.of !== 'comparison' && <Chapters subject={subject} mayAsk={!isStale} />}
        </>
      )}
    </>
  );
}

function Front({ front, isStale }: { front: PageFront; isStale: boolean }): JSX.Element {
  const { page, carrier } = useScope().view;
  return (
    <div class="front" aria-busy={isStale}>
      <Title text={front.headline} />
      {carrier && <p class="kicker">Only the carrier {carrier}</p>}
      {front.lead && <p class="lead">{front.lead}</p>}
      <LabelledList kind="totals" entries={front.totals} />
      <Cautions texts={front.cautions} />
      <Warnings />
      <section id="network">
        <h2 class="unseen">The map</h2>
        {front.map ? (
          <Figures items={[front.map]} />
        ) : (
          <OverTheMap front={front} code={page === 'place' ? front.trace?.marked[0]?.codes[0] : undefined} />
        )}
      </section>
      <LabelledList kind="findings" entries={front.findings} />
      {front.listing && <Routes {...front.listing} />}
    </div>
  );
}

/** On the page of the place `code`, the other end of a line leads to that route. */
function OverTheMap({
  front: { trace, shade, items },
  code,
}: {
  front: PageFront;
  code: string | undefined;
}): JSX.Element {
  const [{ view }, base] = [useScope(), useBaseMap()];
  const open = (picked: string): void => {
    const isReached =
      code !== undefined && picked !== code && trace?.legs.some(({ destination }) => destination === picked);
    go(isReached ? linkTo(view, 'route', { from: code, to: picked }) : linkTo(view, 'place', { code: picked }));
  };
  if (base === undefined) return <Waiting />;
  if (base === null) return <Figures items={items} />;
  return (
    <Figures items={items}>
      {trace && (
        <TraceMap base={base} trace={trace} span={items.some(isFigure) ? 'two-thirds' : 'full'} onPick={open} />
      )}
      {shade && <ShadeMap base={base} shade={shade} span="full" />}
    </Figures>
  );
}

function Routes({ title, table }: NonNullable<PageFront['listing']>): JSX.Element {
  const { view } = useScope();
  const decorate = useCallback(
    ({ children }: HTMLTableRowElement, [, origin, destination]: Cell[]) => {
      const [from, to] = [String(origin), String(destination)];
      linkCell(children[0], linkTo(view, 'route', { from, to }));
      linkCell(children[1], linkTo(view, 'place', { code: from }));
      linkCell(children[2], linkTo(view, 'place', { code: to }));
    },
    [table],
  );
  return (
    <section class="listing">
      <h3>{title}</h3>
      <TableView table={table} name={title} decorate={decorate} />
    </section>
  );
}

/**
 * The chapters under the map take seconds to work out, so they are asked for only once they come into sight or are to be
 * printed. Those of another view are never shown.
 */
function Chapters({ subject, mayAsk }: { subject: Flags; mayAsk: boolean }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const wanted = addressIn(useScope().view, 'chapters', subject);
  const [asked, setAsked] = useState<string>();
  const [printing, setPrinting] = useState<string>();
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && setAsked(wanted), {
      rootMargin: '120px',
    });
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, [wanted]);
  const { data, error, isStale } = useViewReply<Section[]>(asked === wanted && mayAsk ? 'chapters' : null, subject);
  const sections = isStale ? undefined : data;
  useEffect(() => {
    if (!sections || printing !== wanted) return;
    setPrinting(undefined);
    print();
  }, [sections, printing]);

  // The page keeps its length meanwhile, so that the reader keeps their place.
  const height = useRef(0);
  if (!sections) height.current = Math.max(height.current, holder.current?.offsetHeight ?? 0);
  const printAll = (): void => {
    setAsked(wanted);
    setPrinting(wanted);
  };
  return (
    <>
      <button type="button" class="quiet print" onClick={printAll}>
        {printing === wanted ? 'Preparing to print…' : 'Print this page with its chapters'}
      </button>
      <div
        ref={holder}
        class="chapters"
        style={{ minHeight: sections ? undefined : `${Math.max(height.current, 200)}px` }}
      >
        {error ? (
          <Problem error={error} />
        ) : (
          (sections?.map((section) => <Chapter key={section.id} section={section} />) ?? (
            <>
              <Waiting text="Working out the rest of the page…" />
              <p class="note on-paper">The chapters are left out. “Print this page with its chapters” has them.</p>
            </>
          ))
        )}
      </div>
    </>
  );
}
