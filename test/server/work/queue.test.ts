import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Queue } from '../../../server/work/background/queue.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A queue whose jobs take CPU time, and end, only when they are told to. */
function setUp(threads, spare) {
  const [started, queued, ends, running] = [[], new Set(), {}, new Map()];
  let spend;
  const meter = { watch: (listener) => ((spend = listener), () => {}) };
  const pool = {
    run: (_, { name }, { signal }) =>
      new Promise((resolve) => {
        const end = (output) => (running.delete(name), resolve({ end: 'done', output }));
        started.push(name);
        running.set(name, { spend, end });
        signal.addEventListener('abort', () => end('stopped'));
      }),
  };
  const queue = new Queue(pool as never, meter, threads, spare);
  const settle = () => vi.advanceTimersByTimeAsync(10);
  return {
    started,
    queued,
    ends,
    running: () => [...running.keys()],
    add(names, signal?) {
      for (const name of names) {
        const onQueued = (isQueued) => (isQueued ? queued.add(name) : queued.delete(name));
        void queue.run('run', { file: 'a', name }, { onQueued, signal }).then((end) => (ends[name] = end));
      }
      return settle();
    },
    spend: (name, milliseconds) => (running.get(name).spend(milliseconds), settle()),
    end: (name) => (running.get(name).end('whole'), settle()),
  };
}

test('a small job passes any number of large ones, which all end whole', async () => {
  const jobs = setUp(2, 1);
  await jobs.add(['a', 'b', 'c', 'small']);
  expect([...jobs.queued]).toEqual(['c', 'small']);
  for (const name of ['a', 'b', 'c']) await jobs.spend(name, 60_000);
  expect([jobs.running(), [...jobs.queued]]).toEqual([['a', 'b', 'small'], ['c']]);
  await jobs.end('small');
  expect([jobs.running(), Object.keys(jobs.ends)]).toEqual([['a', 'b'], ['small']]);
  await jobs.end('a');
  await jobs.spend('c', 60_000);
  await jobs.end('c');
  expect(jobs.ends).toMatchObject({ a: { output: 'whole' }, c: { output: 'whole' } });
});

test('the latest goes first, but after it comes what was slow before', async () => {
  const jobs = setUp(1, 0);
  await jobs.add(['slow']);
  await jobs.spend('slow', 60_000);
  await jobs.end('slow');
  await jobs.add(['first', 'older']);
  await jobs.add(['slow', 'edited']);
  for (const name of ['first', 'edited', 'older']) await jobs.end(name);
  expect(jobs.started).toEqual(['slow', 'first', 'edited', 'older', 'slow']);
});

test('a job that is stopped while it waits never starts', async () => {
  const jobs = setUp(1, 0);
  const controller = new AbortController();
  await jobs.add(['first']);
  await jobs.add(['unwanted'], controller.signal);
  controller.abort();
  await jobs.end('first');
  expect([jobs.started, jobs.ends['unwanted']]).toEqual([['first'], { end: 'cancelled' }]);
});
