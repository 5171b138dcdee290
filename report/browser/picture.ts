import type { DataTable } from '../page/table.ts';
import type { Legend } from './legend.ts';

/** A point of the whole map is drawn at `k` times its place, moved by `x` and `y`. */
export type Zoom = Record<'k' | 'x' | 'y', number>;

export const WHOLE_MAP: Zoom = { k: 1, x: 0, y: 0 };

export const transformOf = ({ k, x, y }: Zoom): string => `translate(${x},${y}) scale(${k})`;

export interface Drawing {
  /** Its marks carry their tooltips in `data-tip`, in the order in which the arrow keys visit them. */
  svg: SVGSVGElement;
  legend?: Legend;
  /** Set for a map. */
  zoomTo?: (zoom: Zoom) => void;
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

/** The place that the reader has chosen. Every map follows it. */
export class Choice {
  code: string | null = null;
  /** The label of the way in which the network is coloured. Without it, the first way is used. */
  colour: string | null = null;
  /** Where a place has a page of its own, its address. */
  pageOf?: (code: string) => string;
  readonly #followers: (() => void)[] = [];

  choose(code: string | null): void {
    this.code = code;
    for (const follow of this.#followers) follow();
  }

  onChange(follow: () => void): void {
    this.#followers.push(follow);
  }
}
