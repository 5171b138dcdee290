import type { Figure } from '../page/page.ts';
import { mountFigure } from './figure.ts';
import { Choice } from './picture.ts';
import { CHART_FONT } from './text.ts';

async function start(): Promise<void> {
  const figures = JSON.parse(document.getElementById('figures')?.textContent ?? '[]') as Figure[];
  // Labels are measured to be placed, so their font has to be there first. Without it a fallback is measured.
  await document.fonts.load(CHART_FONT).catch(() => []);
  const choice = new Choice();
  for (const figure of figures) {
    try {
      mountFigure(figure, choice);
    } catch (error) {
      // One figure that cannot be drawn should not cost the reader the others.
      reportError(error);
    }
  }
  document.body.dataset.drawn = 'true';
}

void start();
