import type { Row } from '../../../model/query/table.ts';
import type { ColourMode, NetworkMap } from '../../page/chart.ts';
import { columnOf, columnTotal, type DataTable, groupedBy, numberIn, rowsOf, textIn } from '../../page/table.ts';
import { type Colouring, rampOver, UNKNOWN } from '../colours.ts';
import { button, element } from '../dom.ts';
import type { Choice, Picture } from '../picture.ts';
import { shortened } from '../text.ts';
import { drawNetwork } from './draw-network.ts';
import { placePanel } from './panel.ts';

export function networkPicture(map: NetworkMap, table: DataTable, choice: Choice, redraw: () => void): Picture {
  const places = rowsOf(table);
  const routes = rowsOf(map.routes);
  const leaving = groupedBy(routes, (route) => textIn(route, 'origin'));
  const routesFrom = (code: string): Row[] => leaving.get(code) ?? [];
  let mode = map.colours.find(({ label }) => label === choice.colour) ?? map.colours[0];

  const buttons = map.colours.map((option) =>
    button(
      { 'aria-pressed': String(option === mode) },
      () => {
        mode = option;
        choice.colour = option.label;
        buttons.forEach((one, index) => (one.ariaPressed = String(map.colours[index] === mode)));
        redraw();
      },
      option.label,
    ),
  );
  choice.onChange(redraw);

  return {
    controls: element('div', { class: 'switch', role: 'group', 'aria-label': 'Colour by' }, ...buttons),
    panel: placePanel({ map, table, places, routesFrom, choice }),
    onPick: (mark) => choice.choose(mark?.dataset.code ?? null),
    draw(width) {
      // A place that this period or carrier lacks would leave nothing to draw.
      const chosen = places.some(({ code }) => code === choice.code) ? choice.code : null;
      const colouring = colouringOf(mode, places, table);
      const inTip = ['label', 'code', 'name', 'traffic', 'destinations', mode?.ramp === 'communities' ? '' : mode?.key];
      const tipColumns = table.columns.filter(({ key }) => inTip.includes(key));
      const shown = chosen === null ? routes : routesFrom(chosen);
      const drawn = drawNetwork({ map, places, routes: shown, chosen, mode, colouring, tipColumns }, width);
      if (chosen === null) return { ...drawn, legend: colouring.legend };
      const { columns } = map.routes;
      const cells = shown.map((route) => columns.map(({ key }) => route[key] ?? null));
      const caption = `Routes from ${textIn(
        places.find(({ code }) => code === chosen),
        'label',
      )}`;
      return {
        ...drawn,
        legend: colouring.legend,
        narrowed: { caption, table: { columns, cells, total: cells.length } },
      };
    },
  };
}

/** More hues than this cannot be told apart by every reader. */
const HUES = 6;

/** `places` come busiest first. */
function colouringOf(mode: ColourMode | undefined, places: readonly Row[], table: DataTable): Colouring {
  if (!mode) return { colourOf: () => 'var(--cool)', legend: { colours: [], labels: [] } };
  if (mode.ramp === 'communities') return communities(places, mode.key);
  const { label, format } = columnOf(table, mode.key);
  const title = format === 'minutes' ? `${label}, minutes` : label;
  return rampOver(
    places.map((place) => numberIn(place, mode.key)),
    mode.ramp,
    format,
    title,
  );
}

/** A community is named after its busiest place. */
function communities(places: readonly Row[], key: string): Colouring {
  const groups = [...groupedBy(places, (place) => textIn(place, key)).values()];
  const named = groups.sort((a, b) => columnTotal(b, 'traffic') - columnTotal(a, 'traffic')).slice(0, HUES);
  const colours = new Map(named.map(([first], index) => [numberIn(first, key), `var(--hue-${index + 1})`]));
  const others = groups.length > HUES;
  return {
    colourOf: (community) => colours.get(community) ?? UNKNOWN,
    legend: {
      title: 'Around',
      colours: [...colours.values(), ...(others ? [UNKNOWN] : [])],
      labels: [...named.map(([first]) => shortened(textIn(first, 'label'), 130)), ...(others ? ['Others'] : [])],
    },
  };
}
