import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { shareOf } from '../src/mpi/shares.ts';
import { hasMpi, mpirun } from './mpirun.mjs';

const RANK = fileURLToPath(new URL('rank.mjs', import.meta.url));
const printed = ({ stdout }) => stdout.trim().split('\n').map(JSON.parse);

test('without mpirun there is one rank', () => {
  const run = spawnSync(process.execPath, [RANK], { encoding: 'utf8' });
  expect(printed(run)).toEqual([{ last: 99_999, parts: [[]], share: 1 }]);
});

test('ranks share the cores that they have in common, and all count on the least memory', () => {
  const seat = (host, allowed, cores, memory) => ({ host, allowed, cores, memory });
  const seats = [
    seat('a', '0-3,8-11', 8, 90),
    seat('a', '0-3,8-11', 8, 90),
    seat('a', '4-7', 4, 90),
    seat('b', '', 6, 40),
  ];
  expect(seats.map((_, rank) => shareOf(seats, rank))).toEqual([4, 4, 4, 6].map((cores) => ({ cores, memory: 30 })));
});

describe.skipIf(!hasMpi)('under mpirun', () => {
  test('three ranks sum and gather', () => {
    const [first, ...others] = printed(mpirun(3, [RANK]));
    expect(first.last).toBeCloseTo((99_999 * 11) / 6, 8);
    expect(first.share).toBeCloseTo(3, 12);
    expect(first.parts).toEqual([[], [1, 1], [2, 2, 2, 2]]);
    expect(others).toEqual([first, first]);
  });

  test("one rank's error reaches all", () => {
    expect(printed(mpirun(3, [RANK, 'refuse']))).toEqual(
      Array(3).fill({ name: 'InputError', message: 'On rank 1: Bad item.' }),
    );
  });

  test('an error ends a rank that is too busy to hear of it', () => {
    const { status, stderr } = mpirun(2, [RANK, 'refuse while busy']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('error: On rank 1: Bad item.')]);
  });

  test('a rank that ends early leaves none waiting', () => {
    const messages = printed(mpirun(2, [RANK, 'end'])).map(({ message }) => message);
    expect(messages).toEqual(Array(2).fill(expect.stringContaining('out of step')));
  });

  test('a killed rank ends the run', () => {
    const { status, stderr } = mpirun(2, [RANK, 'die']);
    expect([status, stderr]).toEqual([137, expect.stringMatching(/rank 1 .* signal 9/)]);
  });
});
