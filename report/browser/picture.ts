import type { DataTable } from '../page/table.ts';
import type { Legend } from './legend.ts';

export interface Drawing {
  /** Its marks carry their tooltips in `data-tip`, in the order in which the arrow keys visit them. */
  svg: SVGSVGElement;
  legend?: Legend;
  /** Set while the drawing shows something narrower than its figure: what that is, and its data. */
  narrowed?: { caption: string; table: DataTable };
}

export interface Picture {
  draw: (width: number) => Drawing;
  controls?: HTMLElement;
  /** Stands beside the drawing. */
  panel?: HTMLElement;
  /** Called with the mark that was clicked or entered, or with null for empty ground or Escape. */
  onPick?: (mark: SVGElement | null) => void;
}
