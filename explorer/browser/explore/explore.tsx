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
import { filterOf, linkTo, usePeriodReply, useScope } from '../scope.ts';

/** The pages about the whole network, one place, one route, or two periods. */
export function Explore({ page }: { page: string }): JSX.Element {
  const { code, from, to, against } = useScope().flags;
  const subjects: Record<string, Flags> = {
    place: { of: 'place', code },
    route: { of: 'route', from, to },
    compare: { of: 'comparison', against },
  };
  return (
    <SubjectPage key={page} subject={Object.hasOwn(subjects, page) ? (subjects[page] ?? {}) : { of: 'network' }} />
  );
}

function SubjectPage({ subject }: { subject: Flags }): JSX.Element {
  const scope = useScope();
  const { data: front, error, isStale } = usePeriodReply<PageFront>('front', subject);
  const { period, carrier } = filterOf(scope);
  const loaded = scope.facts.months.map(({ month }) => month);
  return (
    <>
      <Filters isSettled={!isStale} against={subject.of === 'comparison' ? (subject.against ?? '') : undefined}>
        {subject.of !== 'network' ? (
          <a class="aside" href={linkTo(scope, 'explore')}>
            The whole network
          </a>
        ) : (
          loaded.length > 1 && (
            <a class="aside" href={linkTo(scope, 'compare', firstComparison(period, loaded))}>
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
          <div class="front" aria-busy={isStale}>
            <Title text={front.headline} />
            {carrier && <p class="kicker">Only the carrier {carrier}</p>}
            {front.lead && <p class="lead">{front.lead}</p>}
            <LabelledList kind="totals" entries={front.totals} />
            <Cautions texts={front.cautions} />
            <section id="network">
              <h2 class="unseen">The map</h2>
              {front.map ? (
                <Figures items={[front.map]} />
              ) : (
                <OverTheMap front={front} code={subject.code && front.trace?.marked[0]?.codes[0]} />
              )}
            </section>
            <LabelledList kind="findings" entries={front.findings} />
            {front.listing && <Routes {...front.listing} />}
          </div>
          {subject.of !== 'comparison' && <Chapters subject={subject} mayAsk={!isStale} />}
        </>
      )}
    </>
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
  const [scope, base] = [useScope(), useBaseMap()];
  const open = (picked: string): void => {
    const isReached =
      code !== undefined && picked !== code && trace?.legs.some(({ destination }) => destination === picked);
    go(isReached ? linkTo(scope, 'route', { from: code, to: picked }) : linkTo(scope, 'place', { code: picked }));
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
  const scope = useScope();
  const decorate = useCallback(
    ({ children }: HTMLTableRowElement, [, origin, destination]: Cell[]) => {
      const [from, to] = [String(origin), String(destination)];
      linkCell(children[0], linkTo(scope, 'route', { from, to }));
      linkCell(children[1], linkTo(scope, 'place', { code: from }));
      linkCell(children[2], linkTo(scope, 'place', { code: to }));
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

/** The chapters under the map take seconds to work out, so they are asked for only while they are in view. */
function Chapters({ subject, mayAsk }: { subject: Flags; mayAsk: boolean }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const [isInView, setInView] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setInView(entries.at(-1)?.isIntersecting ?? false), {
      rootMargin: '120px',
    });
    if (holder.current) observer.observe(holder.current);
    return () => observer.disconnect();
  }, []);
  const { data, error, isStale } = usePeriodReply<Section[]>(isInView && mayAsk ? 'chapters' : null, subject);
  return (
    <div ref={holder} class="chapters" aria-busy={isStale && isInView}>
      {error ? (
        <Problem error={error} />
      ) : (
        (data?.map((section) => <Chapter key={section.id} section={section} />) ?? (
          <Waiting text="Working out the rest of the page…" />
        ))
      )}
    </div>
  );
}
