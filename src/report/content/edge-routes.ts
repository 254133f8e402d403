// The layout aims edges at the centres of nodes and garbles loops, so the paths are made here from its waypoints.
import type { Point } from './curves.js';

export type Direction = 'LR' | 'TB';

/** Placed by its centre. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Link {
  readonly from: Box;
  readonly to: Box;
  /** The points between the two; for a loop, the one that it turns at. */
  readonly via: readonly Point[];
}

export interface Route {
  /** SVG path data, up to the base of the arrow's head. */
  readonly path: string;
  readonly tip: Point;
  /** Of the head, in degrees. */
  readonly angle: number;
}

export const HEAD_LENGTH = 8;
const LOOP_WIDTH = 22;

/** `obstacles` are the nodes and labels. Paths run level past them, and bend only in the gaps between ranks. */
export function route(links: readonly Link[], obstacles: readonly Box[], direction: Direction): Route[] {
  // All the geometry is for left to right. Top to bottom is its mirror image in the diagonal.
  const turn = ({ x, y }: Point): Point => (direction === 'LR' ? { x, y } : { x: y, y: x });
  const turnBox = (box: Box): Box =>
    direction === 'LR' ? box : { ...turn(box), width: box.height, height: box.width };
  const turned = links.map(({ from, to, via }) => ({ from: turnBox(from), to: turnBox(to), via: via.map(turn) }));
  const ends = turned.filter((link) => !isLoop(link)).flatMap(endsOf);
  const boxes = obstacles.map(turnBox);

  return turned.map((link) => {
    const { curve, tip } = isLoop(link) ? loop(link) : flow(link, ends, boxes);
    const [first, ...others] = curve.map(turn);
    const [neck, point] = [others[others.length - 1], turn(tip)];
    return {
      path: `M${first.x} ${first.y}C${others.map(({ x, y }) => `${x} ${y}`).join(' ')}`,
      tip: point,
      angle: (Math.atan2(point.y - neck.y, point.x - neck.x) * 180) / Math.PI,
    };
  });
}

/** A start and the points of cubic Bézier segments, then where the head ends. */
interface Stroke {
  readonly curve: readonly Point[];
  readonly tip: Point;
}

/** Where a link meets a box, and the waypoint next to it. */
interface End {
  readonly link: Link;
  readonly box: Box;
  readonly side: number;
  readonly toward: Point;
}

function isLoop({ from, to }: Link): boolean {
  return from.x === to.x && from.y === to.y;
}

function endsOf(link: Link): End[] {
  const { from, to, via } = link;
  const side = Math.sign(to.x - from.x);
  return [
    { link, box: from, side, toward: via.at(0) ?? to },
    { link, box: to, side: -side, toward: via.at(-1) ?? from },
  ];
}

/** The ends on one side of a box are spread along it, in the order in which they leave. */
function portOf(end: End, all: readonly End[]): Point {
  const { box, side } = end;
  const neighbours = all
    .filter((other) => other.box.x === box.x && other.box.y === box.y && other.side === side)
    .sort((first, second) => first.toward.y - second.toward.y);
  const share = (neighbours.indexOf(end) + 1) / (neighbours.length + 1);
  return { x: box.x + (side * box.width) / 2, y: box.y + (share - 0.5) * box.height };
}

function flow(link: Link, ends: readonly End[], obstacles: readonly Box[]): Stroke {
  const [start, tip] = ends.filter((end) => end.link === link).map((end) => portOf(end, ends));
  const side = Math.sign(tip.x - start.x);
  const stretches = link.via.flatMap(({ x, y }) => {
    const rankWidth = Math.max(0, ...obstacles.filter((box) => Math.abs(box.x - x) < 1).map(({ width }) => width));
    return [-side, side].map((edge) => ({ x: x + (edge * rankWidth) / 2, y }));
  });
  const points = [start, ...stretches, { x: tip.x - side * HEAD_LENGTH, y: tip.y }];
  const segments = points.slice(1).flatMap((to, index) => {
    const from = points[index];
    const x = (from.x + to.x) / 2;
    return [{ x, y: from.y }, { x, y: to.y }, to];
  });
  return { curve: [start, ...segments], tip };
}

function loop({ from: box, via: [turning] }: Link): Stroke {
  const side = Math.sign(turning.y - box.y);
  const y = box.y + (side * box.height) / 2;
  // A cubic curve gets three quarters of the way to its control points.
  const reach = y + (turning.y - y) / 0.75;
  const [left, right] = [box.x - LOOP_WIDTH / 2, box.x + LOOP_WIDTH / 2];
  const curve = [
    { x: left, y },
    { x: left - 4, y: reach },
    { x: right, y: reach },
    { x: right, y: y + side * HEAD_LENGTH },
  ];
  return { curve, tip: { x: right, y } };
}
