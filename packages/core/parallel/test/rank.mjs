// One rank of a test launch. The argument names what rank 1 does wrong, if anything.
import { InputError } from '@greenbound/numerics';
import { startTeam, usableMemory, withRanks } from '@greenbound/parallel';

const trouble = process.argv[2];
const whole = usableMemory();

async function work(ranks) {
  const { rank } = ranks;
  if (rank === 1 && ['refuse', 'refuse while busy'].includes(trouble)) throw new InputError('Bad item.');
  if (trouble === 'refuse while busy') await new Promise((resume) => setTimeout(resume, 140_000));
  if (rank === 1 && trouble === 'die') process.kill(process.pid, 'SIGKILL');
  if (rank === 1 && trouble === 'end') return {};
  const team = startTeam({ ranks, threads: 2 });
  const values = team.float64(100_003).subarray(3);
  await team.close();
  for (const k of values.keys()) values[k] = k / (rank + 1);
  await team.ranks.sum(values);
  const parts = await ranks.gather(new Uint8Array(2 * rank).fill(rank));
  return { last: values.at(-1), parts: parts.map((part) => [...part]), share: whole / usableMemory() };
}

console.log(JSON.stringify(await withRanks(work).catch(({ name, message }) => ({ name, message }))));
