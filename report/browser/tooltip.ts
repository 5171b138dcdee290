import type { Row } from '../../model/query/table.ts';
import { formatCell, isNumeric } from '../page/format.ts';
import type { Column } from '../page/table.ts';
import { element } from './dom.ts';

/** A circle answers a pointer this many pixels from its centre, as the smallest are too small to hit. */
const REACH = 22;
const STEPS: Record<string, number> = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  Home: -Infinity,
  End: Infinity,
};

type Tip = [heading: string, ...lines: [label: string, value: string][]];

const tooltip = element('div', { class: 'tooltip', role: 'status' });
document.body.append(tooltip);
let active: SVGElement | null = null;

/** A row's words make the heading, and each of its numbers a line. */
export function tipOf(columns: readonly Column[], row: Row): string {
  const known = columns.filter(({ key }) => (row[key] ?? null) !== null);
  const isWords = ({ key, format }: Column): boolean => !isNumeric(format) && typeof row[key] !== 'boolean';
  const shown = ({ key, format }: Column): string => formatCell(row[key], format);
  const tip: Tip = [
    [...new Set(known.filter(isWords).map(shown))].join(' · '),
    ...known.filter((column) => !isWords(column)).map((column): [string, string] => [column.label, shown(column)]),
  ];
  return JSON.stringify(tip);
}

export function hideTooltip(): void {
  active?.classList.remove('active');
  active = null;
  tooltip.replaceChildren();
}

function show(mark: SVGElement, x: number, y: number): void {
  if (mark !== active) {
    hideTooltip();
    active = mark;
    mark.classList.add('active');
    const [heading, ...lines] = JSON.parse(mark.dataset.tip ?? '[""]') as Tip;
    tooltip.append(
      element('b', {}, heading),
      ...lines.map(([label, value]) => element('p', {}, element('span', {}, label), ` ${value}`)),
    );
  }
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const left = x + 16 + width < document.documentElement.clientWidth ? x + 16 : Math.max(4, x - 16 - width);
  const top = y + 16 + height < innerHeight ? y + 16 : Math.max(4, y - 16 - height);
  tooltip.style.translate = `${left + scrollX}px ${top + scrollY}px`;
}

function markAt(stage: HTMLElement, { target, clientX, clientY }: MouseEvent, isFinger: boolean): SVGElement | null {
  // Circles overlap, as the places of one city do. The nearest centre wins, so that each of them can be reached.
  // A finger covers several, and most likely means the largest. Zooming in reaches the others.
  if (target instanceof SVGElement && target.dataset.tip && target.tagName !== 'circle') return target;
  const corner = stage.getBoundingClientRect();
  let [nearest, least]: [SVGElement | null, number] = [null, Infinity];
  for (const circle of stage.querySelectorAll<SVGCircleElement>('circle[data-tip]:not(.beyond)')) {
    const distance = Math.hypot(
      corner.x + circle.cx.baseVal.value - clientX,
      corner.y + circle.cy.baseVal.value - clientY,
    );
    const score = distance - (isFinger ? 2 * circle.r.baseVal.value : 0);
    if (distance < REACH && score < least) [nearest, least] = [circle, score];
  }
  return nearest;
}

function step(stage: HTMLElement, by: number): void {
  const marks = [...stage.querySelectorAll<SVGElement>('[data-tip]:not(.beyond)')];
  const next = Math.max(0, Math.min(marks.length - 1, (active ? marks.indexOf(active) : -1) + by));
  const mark = marks[next];
  if (!mark) return;
  mark.scrollIntoView({ block: 'nearest' });
  const box = mark.getBoundingClientRect();
  show(mark, box.x + box.width / 2, box.y + box.height / 2);
}

/** Gives the marks on a stage their tooltips, by pointer, touch and arrow keys. */
export function followMarks(stage: HTMLElement, onPick?: (mark: SVGElement | null) => void): void {
  // Not every browser's click says what made it.
  let isFinger = false;
  stage.addEventListener('pointerdown', ({ pointerType }) => (isFinger = pointerType === 'touch'));
  const point = (event: MouseEvent): void => {
    const mark = markAt(stage, event, isFinger);
    if (mark) show(mark, event.clientX, event.clientY);
    else hideTooltip();
    stage.classList.toggle('pickable', Boolean(mark && onPick));
  };
  stage.addEventListener('pointermove', point);
  stage.addEventListener('click', (event) => (onPick ? onPick(markAt(stage, event, isFinger)) : point(event)));
  stage.addEventListener('pointerleave', hideTooltip);
  stage.addEventListener('blur', hideTooltip);
  stage.addEventListener('keydown', (event) => {
    const by = event.shiftKey ? undefined : STEPS[event.key];
    if (by !== undefined) {
      event.preventDefault();
      step(stage, by);
    } else if (event.key === 'Enter' && active) onPick?.(active);
    else if (event.key === 'Escape') {
      hideTooltip();
      onPick?.(null);
    }
  });
}
