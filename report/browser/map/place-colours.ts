import type { Row } from '../../../model/query/table.ts';
import type { ColourMode } from '../../page/chart.ts';
import { columnOf, groupedBy, numberIn, columnTotal, textIn, type DataTable } from '../../page/table.ts';
import { rampOver, UNKNOWN, type Colouring } from '../colours.ts';
import { shortened } from '../text.ts';

/** More hues than this cannot be told apart by every reader. */
const HUES = 6;

/** `places` come busiest first. */
export function colouringOf(mode: ColourMode | undefined, places: readonly Row[], table: DataTable): Colouring {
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
