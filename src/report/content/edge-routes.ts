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
const LOOP_WIDTH = 26;

export function route(links: readonly Link[], direction: Direction): Route[] {
  // All the geometry is for left to right. Top to bottom is its mirror image in the diagonal.
  const turn = ({ x, y }: Point): Point => (direction === 'LR' ? { x, y } : { x: y, y: x });
  const turnBox = (box: Box): Box =>
    direction === 'LR' ? box : { ...turn(box), width: box.height, height: box.width };
  const turned = links.map(({ from, to, via }) => ({ from: turnBox(from), to: turnBox(to), via: via.map(turn) }));
  const ends = turned.filter((link) => !isLoop(link)).flatMap(endsOf);

  return turned.map((link) => {
    const { curve, tip } = isLoop(link) ? loop(link) : flow(link, ends);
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

function flow(link: Link, ends: readonly End[]): Stroke {
  const [start, tip] = ends.filter((end) => end.link === link).map((end) => portOf(end, ends));
  const neck = { x: tip.x - Math.sign(tip.x - start.x) * HEAD_LENGTH, y: tip.y };
  const points = [start, ...link.via, neck];
  const segments = points.slice(1).flatMap((to, index) => {
    const from = points[index];
    const third = (to.x - from.x) / 3;
    const leaving = { x: from.x + third, y: from.y + third * slopeAt(points, index) };
    return [leaving, { x: to.x - third, y: to.y - third * slopeAt(points, index + 1) }, to];
  });
  return { curve: [start, ...segments], tip };
}

/** Level at the ends and at turns, and never so steep that the curve overshoots. */
function slopeAt(points: readonly Point[], index: number): number {
  if (index === 0 || index === points.length - 1) return 0;
  const [before, after] = [index, index + 1].map(
    (at) => (points[at].y - points[at - 1].y) / (points[at].x - points[at - 1].x),
  );
  return before * after > 0 ? (2 * before * after) / (before + after) : 0;
}

function loop({ from: box, via: [turning] }: Link): Stroke {
  const side = Math.sign(turning.y - box.y);
  const y = box.y + (side * box.height) / 2;
  // A cubic curve gets three quarters of the way to its control points.
  const reach = y + (turning.y - y) / 0.75;
  const [left, right] = [box.x - LOOP_WIDTH / 2, box.x + LOOP_WIDTH / 2];
  const curve = [
    { x: left, y },
    { x: left - 8, y: reach },
    { x: right + 4, y: reach },
    { x: right, y: y + side * HEAD_LENGTH },
  ];
  return { curve, tip: { x: right, y } };
}
