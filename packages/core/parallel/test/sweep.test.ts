import { InputError, range } from '@greenbound/numerics';
import { sweep } from '@greenbound/parallel';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sweep as sweepInBrowser } from '../src/index.ts';
import { fromText, toText } from '../src/sweep/text.ts';
import { laneCount } from '../src/sweep/threads.ts';
import { multiplier, scaling } from './items.mjs';

const items = range(12);
const plain = { name: 'triple', items, bytes: 0, solve: (item) => ({ value: 3 * item }) };
const values = (results) => results.map(({ value }) => value);
const TRIPLES = items.map((item) => 3 * item);

function inMemory(saved = new Map()) {
  return { saved, load: async (key) => saved.get(key), save: async (key, text) => void saved.set(key, text) };
}

/** The calling thread holds its first item until a worker has finished one or failed, so that workers take part. */
function withWorkers(payload) {
  const checkpoint = inMemory();
  const solve = async (item, { signal }) => {
    while (checkpoint.saved.size === 0 && !signal.aborted) await new Promise((resume) => setTimeout(resume, 5));
    return plain.solve(item);
  };
  return sweep({ ...plain, solve, elsewhere: { work: scaling, payload } }, { threads: 3, checkpoint });
}

test('any plain value survives as text, on one line', () => {
  const kinds = { withMap: true, withSet: true, withTypedArray: false, key: fc.constantFrom('$', 'a', 'b') };
  fc.assert(fc.property(fc.anything(kinds), (value) => void expect(fromText(toText(value))).toEqual(value)));
  const value = [Float64Array.of(0.1, -0, Number.NaN, -Infinity), Int32Array.of(-3), 'a\nb'];
  expect([fromText(toText(value)), toText(value).includes('\n')]).toEqual([value, false]);
  expect(() => toText({ at: () => 1 })).toThrow('plain data');
});

test('threads take whole items, and the results keep their order', async () => {
  const results = await withWorkers({ apply: multiplier(3) });
  expect([values(results), results.some(({ elsewhere }) => elsewhere)]).toEqual([TRIPLES, true]);
});

test('a function that cannot travel leaves all threads to each item', async () => {
  const elsewhere = { work: scaling, payload: { apply: (x) => x } };
  const solve = (_, { threads }) => threads;
  expect(await sweep({ ...plain, solve, elsewhere }, { threads: 3 })).toEqual(items.map(() => 3));
  expect(values(await sweepInBrowser({ ...plain, elsewhere }, { threads: 3 }))).toEqual(TRIPLES);
});

test("a worker's refusal or loss ends the sweep", async () => {
  await expect(withWorkers({ trouble: 'refuse' })).rejects.toThrow(InputError);
  await expect(withWorkers({ trouble: 'exit' })).rejects.toThrow('lost (exit code 7)');
});

test('an aborted sweep resumes where it stopped', async () => {
  const [controller, checkpoint, solved] = [new AbortController(), inMemory(), []];
  const counted = { ...plain, solve: (item) => solved.push(item) && plain.solve(item) };
  const onProgress = ({ fraction }) => fraction >= 0.25 && controller.abort(new Error('Enough.'));
  await expect(sweep(counted, { checkpoint, onProgress, signal: controller.signal })).rejects.toThrow('Enough.');
  expect(checkpoint.saved.size).toBe(3);
  expect([values(await sweep(counted, { checkpoint })), solved]).toEqual([TRIPLES, items]);
});

test('no more items are solved side by side than memory holds', () => {
  const [MiB, GiB] = [2 ** 20, 2 ** 30];
  expect(laneCount(16, 100, 64 * MiB, 64 * GiB)).toBe(16);
  expect(laneCount(16, 100, 64 * MiB, 2 * GiB)).toBe(4);
  expect(laneCount(16, 100, 2 * GiB, 64 * GiB)).toBe(4);
  expect(laneCount(16, 100, 20 * GiB, 24 * GiB)).toBe(1);
});
