import { element } from './dom.ts';

export interface Legend {
  title?: string;
  colours: string[];
  /** One for each colour; or, for a ramp, one for each step between two colours. */
  labels: string[];
  /** What a dashed line stands for. */
  dashed?: string;
}

export function legendElement({ title, colours, labels, dashed }: Legend): HTMLElement {
  const entries = colours.map((colour, index) => {
    const label = labels[index];
    const swatch = element('i', { style: `background: ${colour}` });
    return element('li', {}, swatch, ...(label === undefined ? [] : [element('span', {}, label)]));
  });
  if (dashed) entries.push(element('li', {}, element('span', {}, `- - -  ${dashed}`)));
  return element(
    'div',
    { class: 'legend' },
    ...(title ? [element('span', {}, title)] : []),
    element('ul', { class: labels.length < colours.length ? 'ramp' : 'swatches' }, ...entries),
  );
}
