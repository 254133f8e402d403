import { DEFAULT_LIMITS, type Limits } from '../../src/model/limits.js';

const LIVE_MODES = ['onType', 'onSave', 'manual'] as const;

/** The `leeway` section of the editor's settings. */
export interface EditorSettings {
  readonly live: {
    readonly mode: (typeof LIVE_MODES)[number];
    /** Milliseconds without a change before background work starts. */
    readonly delay: number;
    /** Seconds. */
    readonly timeout: number;
  };
  /** Seconds. */
  readonly solve: { readonly timeout: number };
  readonly limits: Limits;
}

export const DEFAULT_SETTINGS: EditorSettings = {
  live: { mode: 'onType', delay: 300, timeout: 2 },
  solve: { timeout: 15 },
  limits: DEFAULT_LIMITS,
};

/** Reads what a client sent. A value that is not valid keeps its default, and is named in `rejected`. */
export function readSettings(section: unknown): { settings: EditorSettings; rejected: string[] } {
  const rejected: string[] = [];
  function read<T>(group: keyof EditorSettings, name: string, fallback: T, accepts: (value: unknown) => boolean): T {
    const value = member(member(section, group), name);
    if (value === undefined || value === null) return fallback;
    if (accepts(value)) return value as T;
    rejected.push(`leeway.${group}.${name}`);
    return fallback;
  }

  const { mode, delay, timeout } = DEFAULT_SETTINGS.live;
  const live = {
    mode: read('live', 'mode', mode, (value) => LIVE_MODES.some((known) => known === value)),
    delay: read('live', 'delay', delay, between(0, 60_000)),
    timeout: read('live', 'timeout', timeout, between(0.1, Number.MAX_VALUE)),
  };
  const solve = { timeout: read('solve', 'timeout', DEFAULT_SETTINGS.solve.timeout, between(0.1, Number.MAX_VALUE)) };
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    limits[name] = read('limits', name, limits[name], between(1, Number.MAX_SAFE_INTEGER));
  }
  return { settings: { live, solve, limits }, rejected };
}

export function member(object: unknown, name: string): unknown {
  return typeof object === 'object' && object !== null ? (object as Record<string, unknown>)[name] : undefined;
}

function between(least: number, most: number): (value: unknown) => boolean {
  return (value) => typeof value === 'number' && value >= least && value <= most;
}
