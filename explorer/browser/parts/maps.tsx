// The period's map, with an answer laid over it.
import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { Row } from '../../../model/query/table.ts';
import { drawNetwork } from '../../../report/browser/map/draw-network.ts';
import type { Picture } from '../../../report/browser/picture.ts';
import type { NetworkMap } from '../../../report/page/chart.ts';
import { type Figure, isFigure } from '../../../report/page/page.ts';
import { rowsOf, tableOf, textIn } from '../../../report/page/table.ts';
import type { PageFront, Shade, Trace } from '../../protocol.ts';
import { useScope, useViewReply } from '../scope.tsx';
import { FigureView } from './figures.tsx';

export type BaseMap = Figure & { chart: NetworkMap };

/** The map of the view's period and carrier. Undefined until it is known, and null where there is none. */
export function useBaseMap(): BaseMap | null | undefined {
  const { weight } = useScope().view;
  const { data, error, isStale } = useViewReply<PageFront>('front', { of: 'network', weight });
  if (isStale || (!data && !error)) return undefined;
  const map = data?.map;
  return map && isFigure(map) && map.chart?.type === 'network' ? (map as BaseMap) : null;
}

interface TraceProps {
  base: BaseMap;
  trace: Trace;
  span: Figure['span'];
  onPick: (code: string) => void;
}

export function TraceMap({ base, trace, span, onPick }: TraceProps): JSX.Element {
  const pick = useRef(onPick);
  pick.current = onPick;
  const drawn = useMemo(() => {
    const table = tableOf(
      trace.legs.map((leg) => ({ ...leg })),
      { origin: ['From', 'text'], destination: ['To', 'text'] },
      Infinity,
    );
    const figure = { id: 'trace', title: trace.title, subtitle: trace.subtitle, span, chart: base.chart, table };
    return { figure, picture: tracePicture(base, trace, (code) => pick.current(code)) };
  }, [base, trace, span]);
  return <FigureView {...drawn} />;
}

function tracePicture(
  { chart: map, table }: BaseMap,
  { legs, marked, areLost }: Trace,
  onPick: (code: string) => void,
): Picture {
  const colours = ['var(--cool)', ...marked.map(({ tone }) => `var(--${tone})`)];
  const markOf = (code: string): number => marked.findIndex(({ codes }) => codes.includes(code)) + 1;
  const places = rowsOf(table).map((place): Row => ({ ...place, mark: markOf(textIn(place, 'code')) }));
  const marks = marked.flatMap(({ codes }) => codes);
  // The map picks out the places that its routes reach, and draws no line from a place to itself.
  const ends = new Set(areLost ? [] : legs.flatMap(({ origin, destination }) => [origin, destination]));
  const pickedOut = [...marks, ...places.map((place) => textIn(place, 'code')).filter((code) => ends.has(code))];
  const routes = [
    ...[...new Set(pickedOut)].map((code) => ({ origin: code, destination: code, count: 0 })),
    ...legs.map((leg) => ({ ...leg, mark: areLost ? null : 0 })),
  ];
  const shown = marked.filter(({ codes }) => codes.length > 0);
  const legend = { colours: shown.map(({ tone }) => `var(--${tone})`), labels: shown.map(({ label }) => label) };
  const isBare = pickedOut.length === 0;
  const scene = {
    map,
    places,
    routes: isBare ? rowsOf(map.routes) : routes,
    chosen: isBare ? null : '',
    mode: { label: '', key: 'mark', ramp: 'cool' as const },
    colouring: { colourOf: (mark: number | null) => colours[mark ?? 0] ?? '', legend },
    tipColumns: table.columns.filter(({ key }) => ['label', 'code', 'name', 'traffic'].includes(key)),
  };
  return {
    draw(width) {
      const { svg, zoomTo } = drawNetwork(scene, width);
      // A smaller place of the same city would lie over a marked one.
      for (const dot of svg.querySelectorAll<SVGElement>('[data-code]'))
        if (marks.includes(dot.dataset.code ?? '')) dot.parentNode?.append(dot);
      return { svg, zoomTo, legend };
    },
    onPick: (mark) => mark?.dataset.code !== undefined && onPick(mark.dataset.code),
  };
}

export function ShadeMap({ base, shade, span }: { base: BaseMap; shade: Shade; span: Figure['span'] }): JSX.Element {
  const figure = useMemo((): Figure => {
    const { title, subtitle, ramp } = shade;
    const column = { ...shade.column, key: 'shade' };
    const values = new Map(shade.values);
    const places = rowsOf(base.table);
    const cells = base.table.cells.map((row, at) => [...row, values.get(textIn(places[at], 'code')) ?? null]);
    const facts = [...(ramp === 'communities' ? [] : [{ key: column.key, ranked: false }]), ...base.chart.facts];
    return {
      id: 'shade',
      title,
      subtitle,
      span,
      chart: { ...base.chart, colours: [{ label: column.label, key: column.key, ramp }], facts },
      table: { ...base.table, columns: [...base.table.columns, column], cells },
    };
  }, [base, shade, span]);
  return <FigureView figure={figure} />;
}
