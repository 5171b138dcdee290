import type { Row } from '../../../model/query/table.ts';
import type { StateMap } from '../../page/chart.ts';
import { formatCell } from '../../page/format.ts';
import { type DataTable, numberIn, rowsOf, textIn } from '../../page/table.ts';
import { inkOn, rampOver } from '../colours.ts';
import { element, shape, svgFrame } from '../dom.ts';
import { type Choice, type Drawing, type Picture, transformOf } from '../picture.ts';
import { tipOf } from '../tooltip.ts';
import { unitedStates } from './united-states.ts';

/** In square pixels: a smaller state has no room for its code and number. */
const LABELLED_AREA = 1100;

export function statePicture(map: StateMap, table: DataTable, choice: Choice, redraw: () => void): Picture {
  const origins = new Map(map.origins);
  const options = map.origins.map(([value, label]) => element('option', { value }, label));
  const select = element('select', {}, element('option', { value: '' }, 'all airports'), ...options);
  select.addEventListener('change', () => choice.choose(select.value || null));
  const follow = (): void => void (select.value = origins.has(choice.code ?? '') ? (choice.code ?? '') : '');
  follow();
  choice.onChange(() => {
    follow();
    redraw();
  });
  return {
    controls: element('label', { class: 'origin' }, 'Flights from ', select),
    draw(width) {
      const name = origins.get(select.value);
      if (name === undefined) return drawStates(table, width);
      const cells = map.byOrigin.cells.filter(([origin]) => origin === select.value).map((row) => row.slice(1));
      const narrowed = { columns: table.columns, cells, total: cells.length };
      return {
        ...drawStates(narrowed, width),
        narrowed: { caption: `Delay by state, on flights from ${name}`, table: narrowed },
      };
    },
  };
}

function drawStates(table: DataTable, width: number): Drawing {
  const { height, states, insetNames } = unitedStates(width);
  const rows = new Map(rowsOf(table).map((row): [string, Row] => [textIn(row, 'state'), row]));
  const { colourOf, legend } = rampOver(
    [...rows.values()].map((row) => numberIn(row, 'delay')),
    'warm',
    'minutes',
  );
  const drawn = states.map((state) => {
    const row = rows.get(state.code);
    return { ...state, row, colour: row ? colourOf(numberIn(row, 'delay')) : 'var(--land)' };
  });
  const shapes = drawn.map(({ code, name, outline, region, row, colour }) =>
    shape('path', {
      d: outline,
      fill: colour,
      class: region === 'mainland' || region === 'alaska' ? undefined : 'islands',
      'data-state': code,
      'data-tip':
        row && tipOf(table.columns, { ...row, state: code === 'TT' ? 'The Pacific territories together' : name }),
    }),
  );
  const labels = drawn.flatMap(({ code, centre: [x, y], area, row, colour }) => {
    if (!row || area < LABELLED_AREA) return [];
    // The middles of these two lie in the water or at its edge.
    const at = {
      x: x + (code === 'FL' || code === 'MI' ? width * 0.013 : code === 'LA' ? -width * 0.009 : 0),
      fill: inkOn(colour),
    };
    const drop = code === 'MI' ? width * 0.02 : 0;
    return [
      shape('text', { ...at, y: y + drop - 2, class: 'code' }, code),
      shape('text', { ...at, y: y + drop + 10 }, formatCell(row.delay, 'count')),
    ];
  });
  const ground = shape(
    'g',
    { class: 'ground' },
    shape('g', { class: 'states' }, ...shapes),
    shape('g', { class: 'state-names' }, ...labels),
    insetNames(),
  );
  return {
    svg: svgFrame(width, height, ground),
    legend,
    zoomTo: (zoom) => ground.setAttribute('transform', transformOf(zoom)),
  };
}
