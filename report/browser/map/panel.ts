// Beside the map: the search, and either the places that match it or what is known of the chosen one.
import type { Row } from '../../../model/query/table.ts';
import { formatCount } from '../../../util/words.ts';
import type { NetworkMap } from '../../page/chart.ts';
import { formatCell } from '../../page/format.ts';
import { columnOf, type DataTable, numberIn, textIn } from '../../page/table.ts';
import { button, element } from '../dom.ts';
import type { Choice } from '../picture.ts';
import { matching, meantBy } from '../search.ts';
import { showsCodes } from './ground.ts';

interface Subject {
  map: NetworkMap;
  table: DataTable;
  places: Row[];
  routesFrom: (code: string) => Row[];
  choice: Choice;
}

const PLACES_LISTED = 15;
const ROUTES_LISTED = 7;

export function placePanel(subject: Subject): HTMLElement {
  const { map, places, choice } = subject;
  const prompt = `Find ${/^[aeiou]/.test(map.node) ? 'an' : 'a'} ${map.node}`;
  const search = element('input', { type: 'search', placeholder: prompt, 'aria-label': prompt, autocomplete: 'off' });
  const content = element('div', { tabindex: -1, 'aria-live': 'polite' });

  const fill = (): void => {
    const chosen = places.find(({ code }) => code === choice.code);
    const query = search.value.trim();
    // A button that is replaced would drop the keyboard's focus to the top of the page.
    if (content.contains(document.activeElement)) content.focus({ preventScroll: true });
    const absent =
      choice.code === null || chosen
        ? []
        : [
            element(
              'p',
              { class: 'note' },
              `${choice.code} has no ${map.edge}s here. `,
              button({}, () => choice.choose(null), 'Clear'),
            ),
          ];
    content.replaceChildren(...absent, ...(chosen && !query ? profile(subject, chosen) : listing(subject, query)));
  };
  search.addEventListener('input', fill);
  search.addEventListener('keydown', ({ key }) => {
    const meant = key === 'Enter' && meantBy(places, search.value);
    if (meant) choice.choose(textIn(meant, 'code'));
  });
  choice.onChange(() => {
    search.value = '';
    fill();
  });
  fill();
  return element('aside', { class: 'panel' }, search, content);
}

function placeList({ map, choice }: Subject, title: string, entries: [place: Row, count: number][]): HTMLElement[] {
  const items = entries.map(([place, count]) => {
    const [code, label] = [textIn(place, 'code'), textIn(place, 'label')];
    const parts = [
      ...(showsCodes(map) && label !== code ? [element('small', {}, code)] : []),
      element('span', {}, label),
      element('data', { value: count }, formatCount(count)),
    ];
    return element(
      'li',
      {},
      button({}, () => choice.choose(code), ...parts),
    );
  });
  return [element('h5', { 'aria-level': 4 }, title, element('span', {}, `${map.edge}s`)), element('ol', {}, ...items)];
}

function listing(subject: Subject, query: string): HTMLElement[] {
  const { map, places } = subject;
  const found = query ? matching(places, query) : places;
  if (found.length === 0) return [element('p', { class: 'note' }, `No ${map.node} of this period matches “${query}”.`)];
  const entries = found.slice(0, PLACES_LISTED).map((place): [Row, number] => [place, Number(place.traffic)]);
  return [
    ...placeList(subject, query ? 'Matches' : 'Busiest', entries),
    element('p', { class: 'note' }, 'Choose one, here or on the map, to see its routes and ranks.'),
  ];
}

function profile(subject: Subject, place: Row): HTMLElement[] {
  const { map, table, places, choice } = subject;
  const code = textIn(place, 'code');
  const facts = map.facts.flatMap(({ key, ranked }) => {
    const value = numberIn(place, key);
    if (value === null) return [];
    const { label, format } = columnOf(table, key);
    const rank = 1 + places.filter((other) => (numberIn(other, key) ?? -Infinity) > value).length;
    const standing = ranked && value > 0 ? [element('small', {}, `No. ${formatCount(rank)} `)] : [];
    return [element('div', {}, element('dt', {}, label), element('dd', {}, ...standing, formatCell(value, format)))];
  });
  const routes = subject
    .routesFrom(code)
    .slice(0, ROUTES_LISTED)
    .flatMap((route): [Row, number][] => {
      const destination = places.find((other) => other.code === route.destination);
      return destination ? [[destination, Number(route.count)]] : [];
    });
  return [
    element(
      'header',
      {},
      element('h4', {}, textIn(place, 'label')),
      button({}, () => choice.choose(null), 'Clear'),
    ),
    element('p', { class: 'note' }, [code, textIn(place, 'name')].filter(Boolean).join(' · ')),
    ...(choice.pageOf ? [element('a', { href: choice.pageOf(code) }, `Open the ${map.node}’s page`)] : []),
    element('dl', {}, ...facts),
    ...(routes.length > 0 ? placeList(subject, 'Busiest routes, to', routes) : []),
  ];
}
